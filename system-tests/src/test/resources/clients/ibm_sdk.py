"""Calls one of IBM's SDKs for a test: a line of JSON in for each call, and a line of JSON out.

Usage: ibm_sdk.py MODULE CLIENT_CLASS. Neither authenticator that it uses calls a token service.
"""

import importlib
import json
import re
import sys

from ibm_cloud_sdk_core import ApiException
from ibm_cloud_sdk_core.authenticators import BearerTokenAuthenticator, NoAuthAuthenticator

sdk = importlib.import_module(sys.argv[1])


def connect(options):
    token = options.get("token")
    client = getattr(sdk, sys.argv[2])(BearerTokenAuthenticator(token) if token else NoAuthAuthenticator())
    client.set_service_url(options["url"])
    client.http_client.trust_env = False  # No proxy, and no .netrc.
    client.set_default_headers(options.get("headers", {}))
    client.set_enable_gzip_compression(options.get("gzip", False))
    return client


def named_model(method, pattern):
    """The model class that the method's own documentation names."""
    found = re.search(pattern, method.__doc__)
    return found and getattr(sdk, found[1])


def perform(call):
    client = connect(call["options"])
    arguments = call["arguments"]
    if call["method"].endswith("Pager"):
        return {"result": getattr(sdk, call["method"])(client=client, **arguments).get_all()}

    method = getattr(client, call["method"])
    if call["options"].get("typed"):
        details = named_model(method, r":param (\w+) application_details:")
        arguments["application_details"] = details.from_dict(arguments["application_details"])
    response = method(**arguments)
    result = response.get_result()
    model = named_model(method, r"representing a `(\w+)` object")
    return {
        "code": response.get_status_code(),
        "result": result,
        "model": model and model.from_dict(result).to_dict(),
        "warning": response.get_headers().get("Warning"),
    }


for line in sys.stdin:
    try:
        answer = perform(json.loads(line))
    except ApiException as error:
        answer = {"code": error.http_response.status_code, "message": error.message}
    except (ValueError, TypeError, OSError) as error:
        answer = {"crash": repr(error)}
    print(json.dumps(answer), flush=True)
