"""Tell two projective planes of order 16 apart, with a certificate that a reader can check."""

import json
from pathlib import Path

from isokit import generators, screwbox, wl

desarguesian, hall = generators.projective_plane(16), generators.hall_plane(16)
print(wl.distinguishes(desarguesian, hall, 2))  # prints: False

result = screwbox.compare(desarguesian, hall, seed=1)
Path("planes.json").write_text(json.dumps(result.certificate))

# The reader uses their own random numbers, and their own bound on the error.
certificate = Path("planes.json").read_text()
print(screwbox.verify(desarguesian, hall, certificate, alpha=1e-12))  # prints: True
