// The direction of imports, for dependency-cruiser. docs/contributing.md explains the folders.

/** Each tree's folders from the top down. A folder imports only from later rows, and not from those beside it. */
const LAYERS = {
  assembly: [
    ["commands"],
    ["rules"],
    ["scheduler"],
    ["swapchain"],
    ["queue"],
    ["resources"],
    ["display"],
    ["device"],
    ["pixels"],
    ["base"],
    ["generated"],
  ],
  bindings: [
    ["cli"],
    ["report"],
    ["check"],
    ["programs"],
    ["windowing"],
    ["host"],
    ["scenarios"],
    ["platforms"],
    ["captures"],
    ["canvas", "pacing"],
    ["api"],
    ["core"],
  ],
};

const downwardsOnly = Object.entries(LAYERS).flatMap(([tree, rows]) =>
  rows.flatMap((row, index) =>
    row.map((folder) => ({
      name: `${tree}-${folder}-imports-downwards`,
      severity: "error",
      // A public `mod.ts` only re-exports, and stands above the order.
      from: { path: `^${tree}/${folder}/`, pathNot: "/mod\\.ts$" },
      to: { path: `^${tree}/`, pathNot: `^${tree}/(${[folder, ...rows.slice(index + 1).flat()].join("|")})/` },
    }))
  )
);

export default {
  forbidden: [...downwardsOnly, { name: "no-circle", severity: "error", from: {}, to: { circular: true } }],
  options: { tsPreCompilationDeps: true, includeOnly: "^(assembly|bindings|tools)/" },
};
