"""Settings shared by tests/ and by nbval's run of notebooks/."""

# On a new machine the first import builds the font cache and may say so. Doing it here keeps
# that message out of the notebook outputs that are compared.
import matplotlib.font_manager  # noqa: F401
