/** The report's style sheet. The run colours are Okabe and Ito's, which colour-blind readers can tell apart. */
export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2230; --soft: #5b6577; --line: #dde1e8; --paper: #fff; --shade: #f4f6f9;
  --alarm: #d0242b; --wait: #e2e5eb; --good: #0a7a4b }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e6e9ef; --soft: #9aa4b5; --line: #343b49; --paper: #151922; --shade: #1e2430; --alarm: #ff6b6b;
    --wait: #323a49; --good: #5fd39b }
}
body { font: 14px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 1120px;
  margin: 28px auto; padding: 0 20px; overflow-wrap: anywhere }
h1 { font-size: 24px; margin: 0 }
h2 { font-size: 18px; margin: 0 0 4px }
section { border-top: 1px solid var(--line); margin-top: 24px; padding-top: 16px; break-inside: avoid }
p { margin: 4px 0 }
.soft, figcaption, summary, th small, dt { color: var(--soft) }
.description { white-space: pre-line }
.scroll { overflow-x: auto }
table { border-collapse: collapse; width: 100%; margin: 16px 0; font-variant-numeric: tabular-nums }
th, td { text-align: right; padding: 5px 8px; border-bottom: 1px solid var(--line); white-space: nowrap }
th:first-child { text-align: left; white-space: normal; min-width: 160px }
th small { display: block; font-weight: 400 }
a { color: inherit; text-decoration: none }
pre { border-left: 3px solid var(--alarm); background: var(--shade); padding: 8px 12px; white-space: pre-wrap;
  font-size: 12px }
.verdict { color: var(--alarm); font-weight: 600; white-space: nowrap }
.kept { color: var(--good) }
.swatch { display: inline-block; width: 10px; height: 10px; border-radius: 50%; margin-right: 8px;
  background: var(--run) }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 14px; margin: 12px 0 4px }
figure { margin: 0; max-width: 560px }
ol { margin: 4px 0 12px; padding-left: 22px }
.stills { display: grid; grid-template-columns: repeat(2, minmax(0, 400px)); gap: 14px; margin: 12px 0 }
img { display: block; width: 100%; outline: 1px solid var(--line) }
figcaption b { color: var(--ink) }
summary { cursor: pointer }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 16px; margin: 8px 0 }
dd { margin: 0 }
svg { display: block; width: 100%; font-size: 11px }
.narrow { display: none }
.scroll svg { min-width: 800px }
.key { display: flex; flex-wrap: wrap; gap: 2px 20px; color: var(--soft) }
.key svg { display: inline; width: 22px; height: 14px; margin-right: 5px; vertical-align: -2px }
text { fill: var(--soft); pointer-events: none }
.strong { fill: var(--ink); font-weight: 600 }
.halo { paint-order: stroke; stroke: var(--paper); stroke-width: 4px }
.ink { fill: #141a26 }
.middle { text-anchor: middle }
.end { text-anchor: end }
.lane { fill: var(--shade) }
.wait { fill: var(--wait) }
.unseen { fill-opacity: .3; stroke: var(--alarm); stroke-dasharray: 3 2 }
.focus { stroke: var(--ink); stroke-width: 2 }
.grid { stroke: var(--line) }
.axis, .vblank { stroke: var(--soft); stroke-width: .8 }
.missed { stroke: var(--alarm); stroke-width: 1.5 }
.alarm { fill: var(--alarm) }
.tear { fill: none; stroke: var(--alarm); stroke-width: 1.5 }
.range { stroke: var(--run); fill: none }
.tail { stroke: var(--run); stroke-width: 6; opacity: .55 }
circle { fill: var(--run) }
.dots { stroke: var(--run); stroke-width: 2.4; stroke-linecap: round }
@media (max-width: 600px) {
  body { margin: 14px auto; padding: 0 12px }
  table, tbody { display: block }
  tr { display: grid; grid-template-columns: repeat(3, 1fr); border-bottom: 1px solid var(--line); padding: 6px 0 }
  tr:first-child, section > .scroll { display: none }
  th { grid-column: 1 / -1 }
  th, td { border: 0; padding: 2px 0; text-align: left }
  td::before { content: attr(data-label); display: block; color: var(--soft); font-size: 11px }
  .narrow { display: block }
  dl { grid-template-columns: 1fr }
  dd { margin-bottom: 6px }
}
.run0 { --run: #0072b2 } .run1 { --run: #e69f00 } .run2 { --run: #009e73 }
.run3 { --run: #cc79a7 } .run4 { --run: #56b4e9 } .run5 { --run: #d55e00 }
.f0 { fill: #8fbdf0 } .f1 { fill: #f5c578 } .f2 { fill: #8fd6b4 }
.f3 { fill: #e3acd3 } .f4 { fill: #b9b0f2 } .f5 { fill: #d3dc86 }
`;
