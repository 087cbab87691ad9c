/** Starts a private Xvfb, and knows when it has nothing left to do. */
import { Buffer } from "node:buffer";
import { randomBytes, randomInt } from "node:crypto";
import { closeSync, existsSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import process from "node:process";
import { MONITOR } from "../../desktop.ts";
import { startServerProcess } from "../private_folder.ts";
import { type SocketCalls, Stream } from "../sockets.ts";
import { COOKIE_NAME, XConnection } from "./connection.ts";

export const INSTALL_XVFB = "Install it with apt-get install xvfb, or dnf install xorg-x11-server-Xvfb.";

/** The dots per inch that stand for a scale factor of 1. */
export const BASE_DPI = 96;

/** Far from the numbers that desktops and SSH take. */
const DISPLAY_NUMBERS = [20_000, 50_000] as const;
const [ATTEMPTS, START_PATIENCE_MS, START_NAP_US] = [3, 60_000, 2000];
const OPTIONS = [
  // What remains is a socket with no file, which cannot replace another server's or be left behind.
  "-nolisten tcp -nolisten unix -nolock",
  // It ends with its window manager's connection.
  "-terminate",
  // Nothing may happen on the real clock: no screen saver, repeating key or time slice.
  "-s 0 -r -dumbSched",
  `-dpi ${BASE_DPI} -screen 0 ${MONITOR.width}x${MONITOR.height}x24`,
].flatMap((options) => options.split(" "));
/** In an authority file, this family matches any address. */
const FAMILY_WILD = 0xffff;

/** The path of Xvfb, if it is installed. */
export function findXvfb(): string | undefined {
  return process.env.PATH?.split(delimiter).filter(isAbsolute).map((folder) => join(folder, "Xvfb")).find(existsSync);
}

/** An entry for every address and display: a family, and then four parts with their lengths, all big-endian. */
function authorityOf(cookie: Buffer): Buffer {
  const u16 = (value: number): Buffer => Buffer.of(value >> 8, value & 0xff);
  const parts = [Buffer.of(), Buffer.of(), Buffer.from(COOKIE_NAME), cookie];
  return Buffer.concat([u16(FAMILY_WILD), ...parts.flatMap((part) => [u16(part.length), part])]);
}

export class Xvfb {
  readonly connection: XConnection;
  /** What leads a program to it. */
  readonly variables: Readonly<Record<string, string>>;
  readonly #status = Buffer.alloc(128);
  #statusFile: number | undefined;

  /** Only a program that can read `folder` is let in. */
  constructor(calls: SocketCalls, path: string, folder: string) {
    const [authority, log, cookie] = [join(folder, "Xauthority"), join(folder, "Xvfb.log"), randomBytes(16)];
    writeFileSync(authority, authorityOf(cookie), { mode: 0o600 });
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const number = randomInt(...DISPLAY_NUMBERS);
      const address = Buffer.from(`\0/tmp/.X11-unix/X${number}`);
      const socket = this.#start(calls, [path, `:${number}`, "-auth", authority, ...OPTIONS], log, address);
      if (socket < 0) continue;
      this.connection = new XConnection(new Stream(calls, socket), cookie);
      this.variables = { DISPLAY: `:${number}`, XAUTHORITY: authority };
      return;
    }
    throw new Error(`${path} did not start. ${existsSync(log) ? readFileSync(log, "utf8").trim() : ""}`.trim());
  }

  /** Returns a connection, or -1 if the number was taken or the server failed. */
  #start(calls: SocketCalls, command: string[], log: string, address: Buffer): number {
    const other = calls.connect(address);
    if (other >= 0) return calls.close(other), -1;
    if (this.#statusFile !== undefined) closeSync(this.#statusFile);
    this.#statusFile = openSync(`/proc/${startServerProcess(calls, command, log)}/stat`, "r");
    for (const endMs = Date.now() + START_PATIENCE_MS; this.#state() !== "Z" && Date.now() < endMs;) {
      const socket = calls.connect(address);
      if (socket >= 0) return socket;
      calls.wait(-1, START_NAP_US);
    }
    return -1;
  }

  /** The kernel's letter for the process. It follows the name, which is in parentheses. */
  #state(): string {
    try {
      const text = this.#status.toString("latin1", 0, readSync(this.#statusFile!, this.#status, 0, 128, 0));
      return text[text.lastIndexOf(")") + 2];
    } catch {
      return "Z";
    }
  }

  get isRunning(): boolean {
    return !this.connection.stream.isClosed && this.#state() !== "Z";
  }

  /** A write to any of its sockets wakes it before the write returns, so a server that sleeps has served them all. */
  get isBusy(): boolean {
    return /[RD]/.test(this.#state());
  }
}
