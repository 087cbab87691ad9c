// Frames of 10, 20 and 30 ms, as each tool other than PresentMon would write them.
const PENDING = "9223372036854775807";
const times = (ms) => [0, 15, 5].map((laterMs) => (9e9 + ms + laterMs) * 1e6).join("\t");

export const OTHER_FORMATS = {
  capframex: JSON.stringify({
    Info: { ProcessName: "game.exe" },
    Runs: [[10, 20], [30]].map((steps) => ({
      CaptureData: {
        MsBetweenPresents: steps,
        MsInPresentAPI: steps.map(() => 1),
        MsUntilDisplayed: steps.map((step) => step === 20 ? 0 : 5),
        GpuActive: steps.map(() => 4),
        CpuActive: steps.map(() => 0),
        PresentMode: steps.map(() => 4),
        Dropped: steps.map(() => false),
      },
    })),
  }),
  mangohud: "v1\n0.8.1\n-----SYSTEM INFO-----\nos,cpu,gpu,ram,kernel,driver\nLinux,A CPU,A GPU,1024,6.1,\n" +
    "-----FRAME METRICS-----\nfps,frametime,cpu_load,gpu_load,elapsed\n" +
    "100,10,5,90,10000000\n50,20,5,90,30000000\n33.3333,30,5,90,60000000\n",
  fraps: "Frame, Time (ms)\r\n    1,     0.000\r\n    2,    10.000\r\n    3,    30.000\r\n    4,    60.000\r\n",
  surfaceflinger: [
    ...["10000000", "0\t0\t0", times(0), times(10), `${times(30).split("\t")[0]}\t${PENDING}\t${PENDING}`, ""],
    ...["10000000", times(10), times(30), times(60), ""],
  ].join("\n"),
};
