/** Joins what is generated for each build into one source, from which the compiler drops the other build's part. */

/** A generated function. */
export interface Generated {
  /** All that precedes the opening brace. */
  header: string;
  body: string;
}

/** The source of a function that has `core` as its body in one build and `whole` in the other. */
export function perBuild(header: string, core: string | undefined, whole: string | undefined): string {
  const isShared = core === undefined || whole === undefined || core === whole;
  return `${header} {\n${isShared ? whole ?? core : `if (WHOLE_DEVICE) {\n${whole}\n} else {\n${core}\n}`}\n}`;
}

/** The source of the functions of both builds, given by name. */
export function joinBuilds(core: Map<string, Generated>, whole: Map<string, Generated>): string {
  return [...new Map([...core, ...whole])]
    .map(([name, { header }]) => perBuild(header, core.get(name)?.body, whole.get(name)?.body)).join("\n\n");
}

/** `assembly/generated/build.ts` */
export const BUILD_FLAG =
  `/** Whether this is the build for engines. The compiler drops the branch that is not taken. */
export const WHOLE_DEVICE: bool = isDefined(ASC_WHOLE_DEVICE);`;
