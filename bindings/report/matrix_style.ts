/** What a matrix's page adds to the style of the pacing report. On a phone, its grid stays a grid and scrolls. */
export const MATRIX_STYLE = `
:root { --good: #d9f0e1; --noted: #fdf1cf; --bad: #fbdcdc; --doubtful: #e4dcf7; --calm: #0072b2; --caution: #c98a00 }
@media screen and (prefers-color-scheme: dark) {
  :root { --good: #1c3a29; --noted: #423814; --bad: #4b2224; --doubtful: #35295a }
}
.verdict { white-space: normal }
.cells, .cells tbody { display: table; height: 1px }
.cells tbody { display: table-row-group }
.cells tr, .cells tr:first-child { display: table-row; border: 0 }
.cells th, .cells td { text-align: center; padding: 0; border: 2px solid var(--paper); font-size: 12px;
  white-space: normal; overflow-wrap: normal; min-width: 58px }
.cells td::before { content: none }
.cells td a { display: flex; flex-wrap: wrap; justify-content: center; align-items: center; height: 100%; min-height: 24px }
.cells th:first-child { position: sticky; left: 0; background: var(--paper); text-align: left; width: 1px;
  min-width: 0; padding-right: 8px; white-space: nowrap }
.good, .known { background: var(--good) } .noted { background: var(--noted) } .bad { background: var(--bad) }
.same { background: var(--shade); color: var(--alarm) } .doubtful { background: var(--doubtful) }
.number { display: inline-block; min-width: 20px; margin: 1px; border-radius: 10px; background: #c4262d; color: #fff;
  font-size: 13px; font-weight: 600; line-height: 20px; text-align: center }
h2 .number, li .number { margin-right: 8px; vertical-align: 1px }
h2 { font-size: 16px }
h3 { font-size: 13px; margin: 12px 0 2px; color: var(--soft) }
ul { margin: 4px 0; padding: 0; list-style: none } li { margin: 3px 0 }
.cells-of { margin: 0 0 12px 20px }
pre { margin: 0; border-left-color: var(--line) }
.command { box-sizing: border-box; width: 100%; padding: 8px 12px; font: 12px monospace; color: var(--ink);
  background: var(--shade); border: 1px solid var(--line) }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(380px, 100%), 1fr)); gap: 0 20px }
figure { max-width: none }
.rule { text-decoration: underline }
.calm { fill: var(--calm) } .caution { fill: var(--caution) }
`;
