/** What the transmitter's designer knows of its hardware. A port would hold these as constants. */
export interface AvisDesign {
  /** At the ADF4158's REFIN. */
  referenceHz: number;
  /** How the reference moves from its value at 25 °C and nominal supply. */
  ppmPerC: number;
  ppmPerV: number;
  nominalSupplyV: number;
  /** How far the flyback passes the ramp's start. */
  overshootHz: number;
  lockTimeUs: number;
  /** How long each transmission begins with ramp pulses on MUXOUT in place of lock; 0 for never. */
  rampWatchUs: number;
}

export interface Sweep {
  fromHz: number;
  toHz: number;
  rateHz: number;
}

/** What `configure` carries. */
export interface AvisPlan extends Sweep {
  /** How long the sensor must be on before it counts as a vehicle. */
  debounceUs: number;
  /** How long it may be on before it counts as stuck. */
  maxPresenceUs: number;
}
