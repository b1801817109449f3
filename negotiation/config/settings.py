"""Settings, from the environment variables listed in docs/operation.md."""

from datetime import timedelta
from urllib.parse import urlsplit

from django.http.request import split_domain_port

from negotiation.config import environment as env
from negotiation.config.data_dir import IN_CHECKOUT, PACKAGE, data_dir, stored_secret

DATA_DIR = data_dir()
ASSETS = PACKAGE.parent if IN_CHECKOUT else PACKAGE
SECRET_KEY = env.text("PARLEY_SECRET_KEY") or stored_secret(DATA_DIR)
DEBUG = env.switch("PARLEY_DEBUG", False)

PUBLIC_URL = env.public_url()
SITE_URL = PUBLIC_URL or env.text("PARLEY_LOCAL_URL", "http://127.0.0.1:8000")
TRUSTED_PROXIES = env.trusted_proxies()
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", split_domain_port(urlsplit(SITE_URL).netloc)[0]]
ALLOWED_HOSTS += env.allowed_hosts()
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SITE_URL.startswith("https:")
SECURE_REDIRECT_EXEMPT = ["^health/"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_SSL_REDIRECT
# Preloading binds a whole domain in every browser for months, so it is its owner's choice.
SECURE_HSTS_PRELOAD = env.switch("PARLEY_HSTS_PRELOAD", False)
SILENCED_SYSTEM_CHECKS = ["security.W021"]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

INSTALLED_APPS = [
    "negotiation",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "template_partials",
]
MIDDLEWARE = [
    "negotiation.middleware.ValidAddress",
    "negotiation.middleware.ExplainUntrustedProxy",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "negotiation.middleware.LoginRequired",
    "negotiation.middleware.PlainRefusals",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "negotiation.routes.site"
WSGI_APPLICATION = "negotiation.server.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["negotiation.templatetags.parley"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "negotiation.pages.accounts.account_context",
            ],
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [
    ASSETS / "static",
    ("catering", PACKAGE.parent / "solver" / "examples" / "catering"),
]
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_NUMBER_FIELDS = 15_000
DATA_UPLOAD_MAX_NUMBER_FILES = 1000  # Well above the upload page's limit, which it explains.

DATABASES = {"default": env.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = env.redis_url()

SIGN_ON_ISSUER, SIGN_ON_CLIENT_ID, SIGN_ON_SECRET = env.sign_on()
SIGN_ON_CLIENT_AUTH = env.sign_on_client_auth()
PASSWORDS_ON = env.passwords_on(SIGN_ON_ISSUER)
AUTH_USER_MODEL = "negotiation.Account"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "negotiation.server.backends.PasswordGate",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_PARAMETERS = [["ip_address", "username"]]
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_USERNAME_CALLABLE = "negotiation.forms.accounts.typed_email"
AXES_USERNAME_FORM_FIELD = "username"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
CSRF_FAILURE_VIEW = "negotiation.middleware.csrf_failure"

MAIL_CONFIGURED = bool(env.mail())
vars().update(env.mail())
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.sender(f"parley@{urlsplit(SITE_URL).hostname}")

TIME_ZONE = env.time_zone()
USE_I18N = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "filters": {"no_tokens": {"()": "negotiation.config.logs.HideTokens"}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": "plain",
            "filters": ["no_tokens"],
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "negotiation": {"level": env.log_level()},
    },
}
