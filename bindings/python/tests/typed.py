"""A program that must pass the type checker. It is not run."""

import qrmend

for found in qrmend.decode(qrmend.encode("a"), families="qr"):
    again = qrmend.encode(found.data, level=found.level, family=found.family, version=found.version)
    qrmend.encode("b", level=again.level, family=again.family).save("b", "PNG")
    qrmend.check(qrmend.damage(again), families=[found.family])
