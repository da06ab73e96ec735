/** §15.19(a)(3) with the third condition of §15.251(f), for a pointing restriction of `degrees`. */
export function avisLabel(degrees: number): string {
  return (
    'This device complies with part 15 of the FCC Rules. Operation is subject to the following three conditions: ' +
    '(1) This device may not cause harmful interference, (2) this device must accept any interference received, ' +
    `including interference that may cause undesired operation, and, ${avisLabelCondition(degrees)}.`
  );
}

/** §15.251(f). */
function avisLabelCondition(degrees: number): string {
  return `(3) during use this device (the antenna) may not be pointed within ±${degrees} degrees of the horizontal plane`;
}
