// The server draws every panel and reads every form. This only carries them to and fro.

/** @typedef {{ accepted: true, result?: { scenario?: string } } | { accepted: false, reason: string }} Reply */

const events = new EventSource('events');

events.addEventListener('message', ({ data }) => {
  for (const [id, markup] of Object.entries(JSON.parse(data))) show(id, markup);
});

events.addEventListener('error', () => {
  show('notice', 'The drive has ended or cannot be reached. What is shown here is out of date.');
});

for (const form of document.forms) {
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const command = event.submitter?.getAttribute('value') ?? form.dataset.command;
    const output = form.querySelector('output');
    if (!output) return;
    output.className = '';
    output.value = '…';
    const reply = await post({ command, fields: Object.fromEntries(new FormData(form)) });
    output.className = reply.accepted ? 'accepted' : 'refused';
    output.value = reply.accepted ? `✓ ${command}: accepted` : `✗ refused: ${reply.reason}`;
    if (reply.accepted && reply.result?.scenario) download(reply.result.scenario);
  });
}

/**
 * @param {string} id
 * @param {string} markup Escaped by the server.
 * @returns {void}
 */
function show(id, markup) {
  const element = document.getElementById(id);
  if (element) element.innerHTML = markup;
}

/**
 * @param {object} submission
 * @returns {Promise<Reply>}
 */
async function post(submission) {
  try {
    const headers = { 'Content-Type': 'application/json' };
    const response = await fetch('command', { method: 'POST', headers, body: JSON.stringify(submission) });
    return await response.json();
  } catch {
    return { accepted: false, reason: 'the drive cannot be reached' };
  }
}

/**
 * @param {string} scenario
 * @returns {void}
 */
function download(scenario) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([scenario], { type: 'application/yaml' }));
  link.download = 'drive.yaml';
  link.click();
  URL.revokeObjectURL(link.href);
}
