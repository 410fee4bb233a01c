"""The commands, grouped by the job that they serve, in the order of `--help`.

Each is a module in `commands`. A module that is not named here is not a command.
"""

JOBS = {
    "Try it out": [
        "demo",
        "sandbox",
        "generate",
        "receive",
    ],
    "Keep the register up to date": [
        "load",
        "mailbox",
        "register",
        "held",
        "conflict",
        "journal",
        "erase",
        "tabel",
    ],
    "Decide who may have what": [
        "check",
        "elementen",
        "eval",
        "tabel35",
    ],
    "Serve applications": [
        "serve",
        "gebruiker",
        "renew",
        "outbox",
        "fill",
        "deliver",
    ],
    "Make selections": [
        "select",
        "taak",
    ],
    "Find out what happened": [
        "protocol",
        "archief",
        "replay",
        "validate",
    ],
    "Look after the installation": [
        "account",
        "backup",
        "restore",
        "copy",
    ],
}
JOB_OF = {command: job for job, commands in JOBS.items() for command in commands}
