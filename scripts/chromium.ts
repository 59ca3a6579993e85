// Finds a browser for the tests and benchmarks, or installs one.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { howToGet, installPackages } from './system-packages.ts';

export const PLAYWRIGHT = 'node_modules/@playwright/test/cli.js';
/** Flags that keep the browser off the network. */
export const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];
const DEBIAN_PACKAGE = 'chromium-headless-shell';
/** The first has no window to keep up, and runs the tests in two thirds of the time. */
const COMMANDS = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(command: string): string[] {
  const name = process.platform === 'win32' ? `${command}.exe` : command;
  return (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
}

function usualPlaces(): string[] {
  const mac = ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
    ['Google Chrome', 'Chromium'].map((app) => join(folder, `${app}.app/Contents/MacOS`, app)),
  );
  const windows = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA']
    .flatMap((name) => process.env[name] ?? [])
    .flatMap((folder) =>
      ['Google/Chrome', 'Chromium'].map((app) => join(folder, app, 'Application/chrome.exe')),
    );
  return [...mac, ...windows];
}

/** Ubuntu's `chromium-browser` may be a script that only tells you to install a snap. */
function works(path: string): boolean {
  return (
    isFile(path) && (process.platform !== 'linux' || spawnSync(path, ['--version']).status === 0)
  );
}

function findBrowser(): string | undefined {
  return [...COMMANDS.flatMap(onPath), ...usualPlaces(), chromium.executablePath()].find(works);
}

export function run(command: string, args: string[], env: NodeJS.ProcessEnv = {}): boolean {
  return (
    spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, ...env } }).status === 0
  );
}

function installBrowser(): string | undefined {
  installPackages([DEBIAN_PACKAGE]);
  const installed = findBrowser();
  if (installed) return installed;
  run(process.execPath, [PLAYWRIGHT, 'install', '--no-shell', 'chromium']);
  return findBrowser();
}

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

export function chooseBrowser(): string {
  const setting = process.env.SULTANA_CHROMIUM;
  if (setting) {
    return (
      [setting, ...onPath(setting)].find(isFile) ??
      fail(`SULTANA_CHROMIUM is "${setting}", but there is no such program.`)
    );
  }
  return findBrowser() ?? installBrowser() ?? fail(howToGet(DEBIAN_PACKAGE));
}
