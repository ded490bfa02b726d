const [SEATING_MM, TEST_DRIVE_MM] = [150, 300];

export function incrementsOf(stepMm: number): number {
  return (SEATING_MM + TEST_DRIVE_MM) / stepMm;
}

export function seatsOf(stepMm: number): number {
  return SEATING_MM / stepMm;
}

/** N, and whether it is a refusal, as portal/field/records.py works them out. */
export function sptResult(blows: number[], stepMm: number, lastMm: number | null): [number, boolean] {
  const driven = stepMm * (blows.length - 1) + Math.min(lastMm ?? stepMm, stepMm);
  const counted = blows.length > seatsOf(stepMm) ? blows.slice(seatsOf(stepMm)) : blows;
  return [counted.reduce((sum, each) => sum + each, 0), driven < SEATING_MM + TEST_DRIVE_MM];
}
