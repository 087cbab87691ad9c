/** Runs the core's unit tests. Of the host's functions, only allocation does anything here. */
export default {
  entries: ["assembly/**/*.spec.ts"],
  include: [],
  disclude: [/node_modules/],
  outputBinary: false,
  async instantiate(memory, createImports, instantiate, binary) {
    const host = {
      allocate: (size) => instance.exports.__pin(instance.exports.__new(size, 1)),
      free: (block) => instance.exports.__unpin(block),
    };
    const instance = await instantiate(binary, createImports({ env: { memory }, host }));
    return instance;
  },
};
