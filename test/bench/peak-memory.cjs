// Loaded with `node --require`, to report the most memory that the process ever held.
const { writeSync } = require('node:fs');

process.on('exit', () => writeSync(2, `peak kB: ${process.resourceUsage().maxRSS}\n`));
