"""The stylesheet, icon and scripts. A package, so that a wheel carries them."""
