"""Laboratory compaction tests and their energy."""

from dataclasses import dataclass

from ..constants import FOOT, GRAVITY, POUND
from ..working import Step, Working


@dataclass(frozen=True)
class Effort:
    """An impact compaction test: rammer mass (kg), drop (m), layers, blows per layer and mould volume (m³)."""

    name: str
    rammer_mass: float
    drop: float
    layers: int
    blows: int
    mould_volume: float

    @property
    def energy(self) -> float:
        """J/m³ = blows × layers × rammer weight × drop / mould volume."""
        return self.blows * self.layers * self.rammer_mass * GRAVITY * self.drop / self.mould_volume

    @property
    def working(self) -> tuple[Step, ...]:
        working = Working()
        working.given("Blows per layer", "N_b", self.blows, "count")
        working.given("Layers", "N_l", self.layers, "count")
        working.given("Rammer", "m", self.rammer_mass, "rammer_mass")
        working.given("Drop", "h", self.drop, "length")
        working.given("Mould volume", "V_m", self.mould_volume, "sample_volume")
        working.given("Gravity, m/s²", "g", GRAVITY)
        working.step("Compaction energy", "E = N_b * N_l * m * g * h / V_m", self.energy, "energy")
        return working.steps


_SMALL, _LARGE = FOOT**3 / 30, FOOT**3 / 13.33
EFFORTS = {
    "standard": Effort("ASTM D698 / AASHTO T 99, 4 in mould", 5.5 * POUND, FOOT, 3, 25, _SMALL),
    "standard_large": Effort("ASTM D698 / AASHTO T 99, 6 in mould", 5.5 * POUND, FOOT, 3, 56, _LARGE),
    "modified": Effort("ASTM D1557 / AASHTO T 180, 4 in mould", 10 * POUND, 1.5 * FOOT, 5, 25, _SMALL),
    "modified_large": Effort("ASTM D1557 / AASHTO T 180, 6 in mould", 10 * POUND, 1.5 * FOOT, 5, 56, _LARGE),
    "is_light": Effort("IS 2720 light, 1000 cm³ mould", 2.6, 0.31, 3, 25, 1000e-6),
    "is_light_large": Effort("IS 2720 light, 2250 cm³ mould", 2.6, 0.31, 3, 55, 2250e-6),
    "is_heavy": Effort("IS 2720 heavy, 1000 cm³ mould", 4.9, 0.45, 5, 25, 1000e-6),
    "is_heavy_large": Effort("IS 2720 heavy, 2250 cm³ mould", 4.9, 0.45, 5, 55, 2250e-6),
    "bs_light": Effort("BS 1377 2.5 kg, 1 litre mould", 2.5, 0.3, 3, 27, 1000e-6),
    "bs_light_large": Effort("BS 1377 2.5 kg, CBR mould", 2.5, 0.3, 3, 62, 2305e-6),
    "bs_heavy": Effort("BS 1377 4.5 kg, 1 litre mould", 4.5, 0.45, 5, 27, 1000e-6),
    "bs_heavy_large": Effort("BS 1377 4.5 kg, CBR mould", 4.5, 0.45, 5, 62, 2305e-6),
    "usbr": Effort("USBR, 1/20 ft³ mould", 5.5 * POUND, 1.5 * FOOT, 3, 25, FOOT**3 / 20),
}
