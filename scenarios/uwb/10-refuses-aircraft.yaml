# §15.250(c) prohibits operation on board an aircraft, so the model refuses to arm there. The declared use fails
# its check all the same.
name: it refuses to arm in an aircraft
system: uwb
duration: 300 ms
installation: aircraft
expect: { emits: false, violations: [uwb.installation] }
