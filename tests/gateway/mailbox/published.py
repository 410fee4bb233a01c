"""The published descriptions of the BRP Berichten API and of its messages."""

import json

import jsonschema
import yaml
from referencing import Registry, Resource

SCHEMAS = "lo3/berichten/schemas"


class OpenApi:
    """Checks each request, and the stand-in's answer too, against the published description."""

    def __init__(self, shared):
        self.api = yaml.load((shared / SCHEMAS / "openapi.brp-berichten-api-v1.yaml").read_text(), yaml.CSafeLoader)
        self.api["components"]["schemas"]["BerichtInhoud"] = {"type": "object"}  # It lives in other files.
        self.berichten, self.types_sent = Berichten(shared), set()
        self.faults, self.operations = [], set()

    def __call__(self, request, answer):
        try:
            self._check(request, answer)
        except (AssertionError, LookupError, ValueError, jsonschema.ValidationError) as error:
            self.faults.append((request, error))

    def _check(self, request, answer):
        given, path = {("query", name): value for name, value in request.query.items()}, request.path
        if path not in self.api["paths"]:
            folder, _, given["path", "berichtTransportIdsParam"] = path.rpartition("/")
            path = f"{folder}/{{berichtTransportIdsParam}}"
        operation = self.api["paths"][path][request.method.lower()]
        for parameter in operation.get("parameters", ()):
            if "$ref" in parameter:
                parameter = self.api["components"]["parameters"][parameter["$ref"].rpartition("/")[2]]
            value = given.pop((parameter["in"], parameter["name"]), None)
            if value is None:
                assert not parameter.get("required")
            else:
                parse = {"array": lambda text: text.split(","), "integer": int}.get(parameter["schema"]["type"], str)
                self._validate(parse(value), parameter["schema"])
        assert not given
        if request.method == "POST":
            self._validate(
                sent := json.loads(request.body), operation["requestBody"]["content"]["application/json"]["schema"]
            )
            for each in sent["berichten"]:
                self.berichten.check(each["berichtInhoud"])
                assert each["berichtInhoud"]["berichtType"] == each["berichtKenmerken"]["berichtType"]
                self.types_sent.add(each["berichtInhoud"]["berichtType"])
        if operation["operationId"] not in self.operations:
            self._validate(answer.body, operation["responses"]["200"]["content"]["application/json"]["schema"])
        self.operations.add(operation["operationId"])

    def _validate(self, value, schema):
        whole_schema = schema | {"components": self.api["components"]}
        jsonschema.Draft202012Validator(whole_schema, format_checker=jsonschema.FormatChecker()).validate(value)


class Berichten:
    """Checks the content of a message against the schema of its type."""

    def __init__(self, shared):
        files = (shared / SCHEMAS).glob("*.json")
        self.resources = {file.name: Resource.from_contents(json.loads(file.read_text())) for file in files}
        self.registry = Registry(retrieve=lambda uri: self.resources[uri.rpartition("/")[2]])

    def check(self, inhoud):
        schema = {"$ref": f"berichten.schema.json#/$defs/berichtsoorten/$defs/{inhoud['berichtType']}Bericht"}
        jsonschema.Draft202012Validator(schema, registry=self.registry).validate(inhoud)
