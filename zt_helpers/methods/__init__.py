"""One module per method. They share the poles and the form of the result, never a coefficient."""

from . import complex_pfe, juric, real_pfe, residues

CLOSED_FORM = {
    "real_pfe": real_pfe,
    "complex_pfe": complex_pfe,
    "juric": juric,
    "residues": residues,
}
