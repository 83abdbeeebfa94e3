// A one-node Slurm on the loopback address, with its own key, ports and state in a temporary folder.
// `node scripts/slurm-loopback.mjs` prints its SLURM_CONF and stops it on Ctrl+C. It needs root.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import dns from 'node:dns/promises';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const DAEMONS = ['munged', 'slurmctld', 'slurmd'].map((name) => `/usr/sbin/${name}`);

/** Slurm can listen only on every address or on that of the host's name, which must therefore be loopback. */
export async function canRunSlurm() {
  if (process.getuid?.() !== 0 || !DAEMONS.every((file) => fs.existsSync(file))) return false;
  const { address = '' } = await dns.lookup(os.hostname(), 4).catch(() => ({}));
  return address.startsWith('127.');
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, [controllerPort, nodePort]) {
  const host = os.hostname().split('.')[0];
  return `ClusterName=loopback
SlurmctldHost=${host}(${os.hostname()})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=${os.hostname()} CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
`;
}

async function until(ready, what, log) {
  for (let attempt = 0; !ready(); attempt++) {
    if (attempt > 300) throw new Error(`${what} did not start:\n${fs.readFileSync(log, 'utf8')}`);
    await sleep(100);
  }
}

/** Gives the environment for Slurm's commands, and a function that ends the jobs and the daemons. */
export async function startSlurm() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-slurm-'));
  const at = (name) => path.join(folder, name);
  const env = { ...process.env, SLURM_CONF: at('slurm.conf') };
  fs.chmodSync(folder, 0o755);
  fs.writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(2)));
  fs.writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 });
  const log = fs.openSync(at('log'), 'a');
  const running = [];
  const launch = (file, args) => running.unshift(spawn(file, args, { env, stdio: ['ignore', log, log] }));
  const query = (command, ...args) => spawnSync(command, args, { env, encoding: 'utf8' }).stdout?.trim();
  async function stop() {
    if (query('squeue', '--noheader'))
      execFileSync('scancel', ['--user=root', '--signal=KILL', '--full'], { env });
    for (const daemon of running) if (daemon.kill()) await once(daemon, 'exit');
    fs.closeSync(log);
    fs.rmSync(folder, { recursive: true, force: true });
  }
  try {
    const files = ['key-file=munge.key', 'socket=munge.socket', 'pid-file=munge.pid', 'seed-file=munge.seed'];
    launch(DAEMONS[0], ['--foreground', ...files.map((option) => `--${option.replace('=', `=${folder}/`)}`)]);
    await until(() => fs.existsSync(at('munge.socket')), 'munged', at('log'));
    for (const daemon of DAEMONS.slice(1)) launch(daemon, ['-D']);
    await until(() => query('sinfo', '--noheader', '--format=%t') === 'idle', 'Slurm', at('log'));
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, stop };
}

if (process.argv[1] === import.meta.filename) {
  if (!(await canRunSlurm()))
    throw new Error('This needs root, slurmctld, slurmd, munge, and a host name that resolves to loopback.');
  const { env, stop } = await startSlurm();
  console.log(`export SLURM_CONF=${env.SLURM_CONF}`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
}
