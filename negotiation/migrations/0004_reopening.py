from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("negotiation", "0003_event_codes"),
    ]

    operations = [
        migrations.AlterField(
            model_name="step",
            name="outcome",
            field=models.CharField(
                choices=[
                    ("open", "Open"),
                    ("vetoed", "Vetoed"),
                    ("no_award", "No award"),
                    ("rejected", "Not accepted"),
                    ("agreed", "Agreed"),
                    ("reopened", "Agreed, then reopened"),
                    ("set_aside", "Set aside"),
                ],
                default="open",
                max_length=10,
            ),
        ),
    ]
