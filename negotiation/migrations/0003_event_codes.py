from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("negotiation", "0002_second_release"),
    ]

    operations = [
        migrations.AddField(
            model_name="event",
            name="code",
            field=models.CharField(
                blank=True, help_text="Earlier releases stored none.", max_length=40
            ),
        ),
        migrations.AddField(
            model_name="event",
            name="values",
            field=models.JSONField(default=dict),
        ),
    ]
