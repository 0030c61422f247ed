"""Read from the environment. With nothing set: one machine, SQLite, no Redis. docs/server.md lists the variables."""

from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import environ

from analytics.errors import InputError
from rehab import logs
from rehab.home import home, secret_key

env = environ.Env()

REHAB_HOME = home()
SECRET_KEY = env.str("REHAB_SECRET_KEY", "") or secret_key(REHAB_HOME)
DEBUG = env.bool("REHAB_DEBUG", False)

SITE_URL = env.str("REHAB_URL", "").rstrip("/")
_site = urlsplit(SITE_URL)
if SITE_URL and (_site.scheme not in ("http", "https") or not _site.hostname or _site.path):
    raise InputError(f"REHAB_URL must look like https://rehab.example.org, not {SITE_URL!r}")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *([_site.hostname] if _site.hostname else [])]
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []
if _site.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# Browsers share cookies between the ports of one host, so a demo beside a real server needs names of its own.
_cookie = env.str("REHAB_COOKIE", "rehab")
SESSION_COOKIE_NAME = f"{_cookie}_session"
CSRF_COOKIE_NAME = f"{_cookie}_csrf"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "auditlog",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "sessions",
    "frontend",
]
MIDDLEWARE = [
    "rehab.probes.Probes",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "servestatic.middleware.ServeStaticMiddleware",
    *(["frontend.middleware.behind_proxy"] if _site.scheme == "https" else []),
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "frontend.middleware.signed_in",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "style-src": ["'self'", "'unsafe-inline'"],  # Plotly adds its own style sheet
        "base-uri": ["'none'"],
        "object-src": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
FORM_RENDERER = "frontend.forms.layout.Renderer"
ROOT_URLCONF = "rehab.urls"
ASGI_APPLICATION = "rehab.asgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "frontend.filters"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

AUTH_USER_MODEL = "clinic.Staff"
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "ward"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator"},
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # by address alone, one slip would lock a whole hospital out
AXES_LOCKOUT_TEMPLATE = "pages/locked_out.html"
AXES_DISABLE_ACCESS_LOG = True  # sign-ins are in the audit trail
OTP_TOTP_ISSUER = "rehab"

_idle_minutes = env.str("REHAB_IDLE_MINUTES", "") or "30"
if not (_idle_minutes.isascii() and _idle_minutes.isdigit() and 1 <= int(_idle_minutes) <= 1440):
    raise InputError(f"REHAB_IDLE_MINUTES must be a whole number from 1 to 1440, not {_idle_minutes!r}")
SESSION_COOKIE_AGE = 60 * int(_idle_minutes)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

_email_url = env.str("EMAIL_URL", "")
if SENDS_EMAIL := bool(_email_url):
    if not _email_url.startswith(("smtp://", "smtp+tls://", "smtp+ssl://")):
        raise InputError("EMAIL_URL must start with smtp://, smtp+tls:// or smtp+ssl://")
    vars().update(env.email_url_config(_email_url))
    EMAIL_TIMEOUT = 10
    DEFAULT_FROM_EMAIL = env.str("REHAB_EMAIL_FROM", "") or f"rehab@{_site.hostname or 'localhost'}"

if _database_url := env.str("DATABASE_URL", ""):
    if not _database_url.startswith(("postgres://", "postgresql://")):
        raise InputError("DATABASE_URL must start with postgresql://; leave it unset for SQLite")
    DATABASES = {"default": env.db_url_config(_database_url)}
    # The pool waits ever longer between attempts to connect, so it must begin afresh often to notice a restart soon.
    _pool = {"min_size": 1, "max_size": 10, "timeout": 5, "reconnect_timeout": 2}
    DATABASES["default"]["OPTIONS"] = {"connect_timeout": 5, **DATABASES["default"].get("OPTIONS", {}), "pool": _pool}
    DATABASES["default"]["CONN_HEALTH_CHECKS"] = True
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": REHAB_HOME / "rehab.sqlite3",
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
                "init_command": "PRAGMA journal_mode = WAL; PRAGMA secure_delete = ON",
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

if REDIS_URL := env.str("REDIS_URL", ""):
    if not REDIS_URL.startswith(("redis://", "rediss://")):
        raise InputError("REDIS_URL must start with redis:// or rediss://; leave it unset to run without Redis")
    _timeouts = {"socket_timeout": 5, "socket_connect_timeout": 2}
    # Pub/sub costs one command a message, and drops nothing in a burst. Pings find a connection that died in silence.
    _hosts = [{"address": REDIS_URL, "health_check_interval": 10, **_timeouts}]
    CHANNEL_LAYERS = {"default": {"BACKEND": "sessions.consumers.pubsub.PipelinedLayer", "CONFIG": {"hosts": _hosts}}}
    CACHES = {  # counts wrong pairing codes across processes
        "default": {
            "BACKEND": "django.core.cache.backends.redis.RedisCache",
            "LOCATION": REDIS_URL,
            "OPTIONS": _timeouts,
        }
    }
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "max_retries": 0}  # for those who send
else:
    CHANNEL_LAYERS = {"default": {"BACKEND": "channels.layers.InMemoryChannelLayer"}}
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{REHAB_HOME / 'broker.sqlite3'}"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1

MEDIA_ROOT = REHAB_HOME / "files"
STATIC_URL = "/static/"
SERVESTATIC_USE_FINDERS = True  # straight from the packages: there is no collectstatic step
SERVESTATIC_AUTOREFRESH = DEBUG
SERVESTATIC_MAX_AGE = 0
_plotly = find_spec("plotly")
STATICFILES_DIRS = [("plotly", Path(_plotly.origin).parent / "package_data")] if _plotly and _plotly.origin else []

TIME_ZONE = env.str("REHAB_TIME_ZONE", "") or "UTC"
try:
    ZoneInfo(TIME_ZONE)
except (LookupError, OSError, ValueError):
    raise InputError(f"REHAB_TIME_ZONE must be a name such as Europe/London, not {TIME_ZONE!r}") from None
USE_I18N = False

METRICS_TOKEN = env.str("REHAB_METRICS_TOKEN", "")
if (_log := env.str("REHAB_LOG", "") or "text") not in logs.FORMATS:
    raise InputError(f"REHAB_LOG must be text or json, not {_log!r}")
LOGGING = logs.configuration(_log, debug=DEBUG)
