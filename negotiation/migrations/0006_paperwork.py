import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("negotiation", "0005_mail_without_negotiation"),
    ]

    operations = [
        migrations.CreateModel(
            name="Organisation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                ("address", models.TextField(blank=True)),
                ("contact", models.TextField(blank=True)),
                (
                    "logo",
                    models.TextField(
                        blank=True, help_text="In base 64, so that every backup has it."
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Paperwork",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("contract", models.JSONField(default=dict)),
                (
                    "wording",
                    models.JSONField(
                        default=dict, help_text="Only the paragraphs that were changed."
                    ),
                ),
                ("vendors", models.JSONField(default=dict)),
                (
                    "negotiation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="negotiation.negotiation",
                    ),
                ),
            ],
        ),
    ]
