import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { shippedFile } from '../../../hil/package-root.ts';

/** Holds every character that means something in a URL. */
export const passwordOf = (user) => `s3cr3t/${user}@#?:`;

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Debian's mosquitto on the shipped configuration and access rules, with only the folder and the port changed. */
export async function startMosquitto() {
  const folder = mkdtempSync(join(tmpdir(), 'txbench-mosquitto-'));
  const run = (command) => {
    const [program, ...args] = command.split(' ');
    execFileSync(program, args, { cwd: folder, stdio: 'pipe' });
  };
  run(
    'openssl req -x509 -newkey rsa:2048 -nodes -days 365 -keyout server.key -out server.crt ' +
      '-subj /CN=txbench-broker -addext subjectAltName=IP:127.0.0.1',
  );
  writeFileSync(join(folder, 'passwords'), '');
  for (const user of ['lab', 'ci', 'engineer', 'viewer'])
    run(`mosquitto_passwd -b passwords ${user} ${passwordOf(user)}`);
  copyFileSync(shippedFile('brokers/mosquitto/acl'), join(folder, 'acl'));
  const port = await freePort();
  const settings = readFileSync(shippedFile('brokers/mosquitto/mosquitto.conf'), 'utf8')
    .replaceAll('/etc/mosquitto/txbench', folder)
    .replace('listener 8883', `listener ${port}`);
  // Started by root, mosquitto would change to a user that cannot read the folder.
  writeFileSync(join(folder, 'mosquitto.conf'), `${settings}\nuser ${userInfo().username}\n`);

  let child: ReturnType<typeof spawn>;
  const start = () =>
    new Promise((resolve, reject) => {
      let log = '';
      const env = { PATH: `${process.env.PATH}:/usr/sbin` };
      child = spawn('mosquitto', ['-c', join(folder, 'mosquitto.conf')], { env, stdio: ['ignore', 'ignore', 'pipe'] });
      child.on('error', reject).on('exit', () => reject(new Error(`mosquitto ended:\n${log}`)));
      child.stderr.on('data', (text) => {
        log += text;
        if (/mosquitto version \S+ running/.test(log)) resolve(undefined);
      });
    });
  const stop = async (signal = 'SIGTERM') => {
    if (child.kill(signal)) await once(child, 'exit');
  };
  await start();
  const ca = join(folder, 'server.crt');
  return {
    url: `mqtts://127.0.0.1:${port}`,
    ca,
    urlOf: (user) => `mqtts://${user}:${encodeURIComponent(passwordOf(user))}@127.0.0.1:${port}`,
    /** For mosquitto_pub and mosquitto_sub. */
    flagsOf: (user) => ['-h', '127.0.0.1', '-p', `${port}`, '--cafile', ca, '-u', user, '-P', passwordOf(user)],
    start,
    stop,
    signal: (name) => child.kill(name),
    async remove() {
      await stop();
      rmSync(folder, { recursive: true });
    },
  };
}
