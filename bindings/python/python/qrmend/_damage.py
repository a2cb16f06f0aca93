"""Wearing a code on purpose."""

from . import _native
from ._picture import Picture
from ._sources import Source, load


def damage(
    source: Source,
    *,
    flip: int = 0,
    blot: float = 0,
    tear: float = 0,
    scratch: int = 0,
    blur: float = 0,
    defocus: float = 0,
    motion: float = 0,
    seed: int = 0,
) -> Picture:
    """Return a picture with its codes worn, to see what they survive.

    Args:
        flip: How many modules to turn to the other colour.
        blot: The percent of the symbol to cover with ink.
        tear: The percent to tear off.
        scratch: How many scratches to draw.
        blur: A Gaussian blur, in modules.
        defocus: The radius of a lens's blur, in modules.
        motion: The length of a smear, in modules.
        seed: Chooses where the damage falls.

    Raises:
        UnreadableError: If the picture has no readable code.
    """
    worn = _native.damage(
        load(_native.Reader(), source)._view(),
        flip=flip,
        blot=blot,
        tear=tear,
        scratch=scratch,
        blur=blur,
        defocus=defocus,
        motion=motion,
        seed=seed,
    )
    return Picture(**worn)
