"""Deliveries: the messages that the gateway sends of its own accord, to tell applications what has changed.

An application is one toegang of the authorisation file, and a grant is one dienst of it. A delivery takes two steps,
with the outbox between them.

1. For each change that is `pending`, `queueing` asks `ontvangers` who can hear of it, `berichten.regels.levering`
   what each may hear, and `bezit` whether that must be the whole person. The application's `koppelvlak`, `brp0200` or
   `stuf`, writes the message. It goes in the outbox with its `herkomst`, which says what it was made from.
2. Later the `worker` takes the messages out, in the order that `turns` gives. `recheck` makes sure that each may still
   go, `afleverpunt` posts it, and `answer` reads the reply. `failures` words what went wrong.

While a toegang is blocked, nothing is queued for it and what waits for it is held. Afterwards that goes, and `bezit`
makes up for what it has missed.

`filling` queues the persons that an application lacks. `applicaties` tells the operator how each application is doing,
and `preview` shows a message without sending it.
"""
