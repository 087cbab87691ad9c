// The same program runs natively on a copy of the folder, which says what each operation should give.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { buildEmscripten, buildWasm, needsClang, needsEmscripten } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";
import { build, outputOf } from "./programs.ts";

const SOURCE = "tests/fixtures/embed/files.c";
const FILES = { "a": "first", "d/b": "second", "d/e/a": "third" };

const scratch = scratchFolder();

function createFolder() {
  const folder = join(mkdtempSync(join(scratch, "case")), "inside");
  for (const [path, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

let wasiPath;
let emscriptenPath;
const BUILDS = {
  WASI: [() => wasiPath ??= buildWasm(SOURCE), needsClang()],
  Emscripten: [() => emscriptenPath ??= buildEmscripten(SOURCE, { isPlain: true }), needsEmscripten()],
};

test("random operations give under WASI what they give natively", needsClang(), () => {
  const native = join(scratch, "files");
  execFileSync("clang", [SOURCE, "-o", native]);
  const module = new WebAssembly.Module(readFileSync(BUILDS.WASI[0]()));
  const verbs = [
    "read",
    "list",
    "write",
    "create",
    "append",
    "patch",
    "cut",
    "mkdir",
    "rmdir",
    "unlink",
    "rename",
    "stat",
  ];
  const path = fc.constantFrom(
    "a",
    "b",
    "d",
    "d/",
    "d/a",
    "d/b",
    "d/e",
    "d/e/a",
    "d/e/../b",
    "./a",
    "b/a",
    "d//e",
    "a/b",
  );
  const operations = fc.array(fc.tuple(fc.constantFrom(...verbs), path, path), { minLength: 40, maxLength: 40 });
  fc.assert(
    fc.property(operations, (steps) => {
      const expected = execFileSync(native, steps.flat(), { cwd: createFolder(), encoding: "utf8" });
      assert.equal(runEngine(module, { args: steps.flat(), files: FILES }).stdout, expected);
    }),
    { seed: 11, numRuns: 60 },
  );
});

for (const [kind, [buildIt, needsTools]] of Object.entries(BUILDS)) {
  test(`--dir gives a ${kind} program the folder's files and nothing else, and stays as it was`, needsTools, () => {
    const folder = createFolder();
    const secret = join(folder, "../secret");
    writeFileSync(secret, "secret");
    const links = {
      inner: "d/b",
      folder: "d/e",
      outer: "../secret",
      absolute: secret,
      up: "..",
      loop: "loop",
      "d/back": "..",
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name));
    execFileSync("mkfifo", [join(folder, "pipe")]);
    const steps = [
      ["read d/e/../b", "second"],
      ["read inner", "second"],
      ["read folder/a", "third"],
      [`read ${folder}/a`, "first"],
      ["stat d/b", "6 bytes"],
      ["list .", ". .. a d folder inner "],
      ...[
        "../secret",
        secret,
        "outer",
        "absolute",
        "up/secret",
        "folder/../../secret",
        "loop",
        "pipe",
        `${folder}/../secret`,
      ]
        .map((path) => [`read ${path}`, "failed"]),
      ["append a !", ""],
      ["read a", "first!"],
      ["write d/b new", ""],
      ["rename d/b d/e/c", ""],
      ["read d/e/c", "new"],
      ["rmdir d", "failed"],
      ["unlink d/e/a", ""],
      ["list d/e", ". .. c "],
    ];
    const args = steps.flatMap(([step]) => [...step.split(" "), "-"].slice(0, 3));
    const { stdout, stderr } = runCli(["run", buildIt(), "--dir", folder, "--", ...args]);
    assert.deepEqual(stdout.split("\n").slice(0, -1), steps.map(([, expected]) => expected), stderr);
    for (const [path, text] of Object.entries(FILES)) assert.equal(readFileSync(join(folder, path), "utf8"), text);
    assert.deepEqual(readdirSync(join(folder, "d/e")), ["a"]);
  });

  test(`--root lets a ${kind} program out of its working directory, and no further`, needsTools, () => {
    const folder = createFolder();
    writeFileSync(join(folder, "../secret"), "secret");
    const read = (flags, ...paths) =>
      runCli(["run", buildIt(), ...flags, "--", ...paths.flatMap((path) => ["read", path, "-"])]);
    const dir = ["--dir", join(folder, "d/e")];
    const paths = ["a", "../b", "../../a", `${folder}/d/b`, "../none", "../../../secret"];
    const { stdout, stderr } = read([...dir, "--root", folder], ...paths);
    assert.equal(stdout, "third\nsecond\nfirst\nsecond\nfailed\nfailed\n");
    assert.match(stderr, /^[^\n]*secret": it is outside the program's folder, which --root can widen.\n(?!.*outside)/);
    assert.match(read(["--dir", folder, "--root", join(folder, "d")]).stderr, /needs a --dir that lies inside it/);
  });
}

test("what one run writes, the next does not see", needsClang(), () => {
  const files = { a: new TextEncoder().encode("first") };
  const options = { files, args: ["read", "a", "-", "patch", "a", "x", "create", "b", "y", "read", "a", "-"] };
  const source = readFileSync(BUILDS.WASI[0]());
  for (let count = 0; count < 2; count++) assert.equal(outputOf(source, options), "first\n\n\nfirst00x\n");
  assert.throws(() => runEngine(source, { files: { "../a": "" } }), /A key of options.files is "..\/a"/);
  assert.throws(() => runEngine(source, { files: { "a": "", "a/b": "" } }), /through another file/);
});

// The numbers are those of WASI preview 1: 8 is badf, 28 is inval and 51 is nospc.
test("descriptors and clocks that do not exist give WASI's errors", needsClang(), () => {
  const source = `
    #include <fcntl.h>
    #include <wasi/api.h>
    static int wait_for(int type, int id) {
      __wasi_subscription_t subscription = {.u.tag = type, .u.u.clock.id = id};
      __wasi_event_t event;
      __wasi_size_t count;
      return __wasi_poll_oneoff(&subscription, &event, 1, &count) ?: event.error;
    }
    int main(void) {
      printf("%d %d %d %d %d %d", wait_for(1, 9), wait_for(0, 9), wait_for(2, 0), wait_for(7, 0), wait_for(2, 2), wait_for(0, 1));
      OK(close(2));
      printf(" %d %d %d", write(2, "x", 1) < 0 ? errno : 0, __wasi_fd_close(2), wait_for(2, 2));
      int file = open("big", O_CREAT | O_WRONLY);
      printf(" %d %d", file, __wasi_fd_filestat_set_size(file, 1ull << 40));
    }`;
  assert.equal(outputOf(build(source)), "8 28 8 28 0 0 8 8 8 2 51");
});
