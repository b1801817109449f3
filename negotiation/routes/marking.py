from django.urls import path

from negotiation.views import marking

urlpatterns = [
    path("", marking.points, name="points"),
    path("live/", marking.live, name="points-live"),
    path("way/", marking.choose_way, name="choose-way"),
    path("evaluators/add/", marking.add_evaluator, name="add-evaluator"),
    path("evaluators/invite/", marking.invite, name="invite-evaluator"),
    path("evaluators/take/", marking.take_place, name="take-place"),
    path("evaluators/remove/", marking.remove_evaluator, name="remove-evaluator"),
    path("begin/", marking.begin, name="begin-marking"),
    path("marks/", marking.own_marks, name="marks"),
    path("marks/save/", marking.save_mark, name="save-mark"),
    path("marks/hand-in/", marking.hand_in, name="hand-in"),
    path("close/", marking.close, name="close-marking"),
    path("moderate/", marking.moderate, name="moderate"),
    path("agree/", marking.agree, name="agree-mark"),
    path("finish/", marking.finish, name="finish-moderation"),
    path("sign/", marking.sign, name="sign-off"),
    path("rule/", marking.rule, name="rule-on-interest"),
]
