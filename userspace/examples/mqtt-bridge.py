#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: mqtt-bridge.py BROKER [PORT]

Connects the panel to an MQTT broker, with Eclipse Paho (Debian's python3-paho-mqtt).

    mtxorb/text          in: the text of the screen
    mtxorb/alert/NAME    in: the text of an alert, or nothing to clear it
    mtxorb/key           out: the name of each key that is pressed
"""

import sys
from typing import Any

import mtxorb
from paho.mqtt.client import Client  # type: ignore

if not 2 <= len(sys.argv) <= 3:
    sys.exit("usage: mqtt-bridge.py BROKER [PORT]")


def show(client: Any, panel: mtxorb.Panel, message: Any) -> None:
    """An exception here would end Paho's thread, so a bad message is only reported."""
    text, name = message.payload.decode(errors="replace"), message.topic.split("/")[-1]
    try:
        if message.topic == "mtxorb/text":
            panel.show(text)
        elif text:
            panel.alert(text, name=f"mqtt-{name}")
        else:
            panel.clear_alert(f"mqtt-{name}")
    except (OSError, ValueError) as error:
        print(f"mqtt-bridge.py: {message.topic}: {error}", file=sys.stderr)


with mtxorb.Panel() as panel:
    broker = Client(userdata=panel)
    # Paho connects again by itself, and a broker may have forgotten the subscriptions by then.
    broker.on_connect = lambda *_: broker.subscribe([("mtxorb/text", 1), ("mtxorb/alert/+", 1)])
    broker.on_message = show
    broker.connect_async(sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 1883)
    broker.loop_start()
    while key := panel.read_key():
        broker.publish("mtxorb/key", key.name)
