// The recipes of docs/editors.md, as they stand there.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import { BINARY, ROOT, project } from "./harness.js";

const read = (folder, name) => fs.readFileSync(path.join(folder, name), "utf8");
const recipe = (language) => read(ROOT, "docs/editors.md").split(`\`\`\`${language}\n`)[1].split("```")[0];

/** Saves a file in Vim, runs `mend` and saves again. Gives the quickfix list after each save. */
function saveTwice(here, file, mend) {
  here.write("recipe.vim", recipe("vim"));
  here.write(
    "steps.vim",
    `
    function Note()
      call writefile([json_encode(map(getqflist(), {_, e -> [bufname(e.bufnr), e.lnum, e.col, e.type]}))], "seen", "a")
    endfunction
    write | call Note()
    wincmd t | ${mend} | write | call Note()
    qall!`,
  );
  const env = { ...process.env, PATH: `${path.dirname(BINARY)}${path.delimiter}${process.env.PATH}` };
  const vim = spawnSync("vim", ["-Nes", "-i", "NONE", "-u", "recipe.vim", "-S", "steps.vim", file], {
    cwd: here.folder,
    env,
  });
  assert.equal(vim.status, 0);
  return read(here.folder, "seen").trim().split("\n").map(JSON.parse);
}

test("in Vim a save lists the errors at their lines, and a mended save clears them", (t) => {
  const here = project(t);
  here.write("watch/my lab.txt", "4x4\na (1, 0, 0) (1, 9, 0)\nb (1, 1\n");
  const errors = [
    ["watch/my lab.txt", 2, 13, "e"],
    ["watch/my lab.txt", 3, 3, "e"],
  ];
  assert.deepEqual(saveTwice(here, "watch/my lab.txt", 'call setline(2, "a (1, 0, 0) (1, 3, 0)") | 3delete'), [
    errors,
    [],
  ]);
  assert.equal(JSON.parse(read(here.folder, "reports/my lab.txt/result.json")).total_cost, 3);
});

test("in Vim a save of a DEF does the same", (t) => {
  const here = project(t);
  here.write("watch/cells.lef", read(ROOT, "watch/chip/cells.lef"));
  here.write("watch/a.def", read(ROOT, "watch/chip/accumulator.def").replace("pass0 NAND2", "pass0 NAND9"));
  assert.deepEqual(saveTwice(here, "watch/a.def", "%s/NAND9/NAND2/"), [[["watch/a.def", 12, 9, "e"]], []]);
  assert.match(read(here.folder, "reports/a.def/routed.def"), /ROUTED/);
});

test("the VS Code matcher finds each diagnostic, and nothing else", (t) => {
  const [here, task] = [project(t), JSON.parse(recipe("json")).tasks[0]];
  const { pattern } = task.problemMatcher;
  const found = (netlist) => {
    here.write("my lab.txt", netlist);
    const { stderr } = here.run(...task.args.map((word) => word.replace("${file}", "my lab.txt")));
    const matches = stderr
      .split("\n")
      .map((line) => line.match(pattern.regexp))
      .filter(Boolean);
    return matches.map((match) => ["file", "line", "column", "severity"].map((part) => match[pattern[part]]).join());
  };
  assert.deepEqual(found("4x4\na (1, 0, 0) (1, 9, 0) // x:1:1: error: no\n"), ["my lab.txt,2,13,error"]);
  assert.deepEqual(found("4x4\nOBS (0, 0)\na (1, 0, 0) (1, 3, 0)\n"), ["my lab.txt,3,1,warning"]);
});
