export const style = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --line: #dfe3e8; --text: #1b2129; --muted: #5b6572;
  --migrated: #17803d; --manual: #a85a00; --notice: #1f63c6; --error: #c4262e;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1319; --card: #171c24; --line: #2b333f; --text: #e4e8ee; --muted: #98a3b3;
    --migrated: #4cc272; --manual: #eda53b; --notice: #6aa8ff; --error: #ff7b80;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 76rem; margin: 0 auto; padding: 1.25rem 1.5rem 4rem; background: var(--page);
  color: var(--text); font: 14px/1.5 Inter, system-ui, sans-serif; font-variant-numeric: tabular-nums;
}
h1 { margin: 0 0 1rem; font-size: 1.15rem; }
h1 small { margin-left: .5rem; font: .85rem var(--mono); }
h2 { margin: 1.25rem 0 .6rem; font-size: 1.05rem; }
h3 { margin: 0; color: var(--text); font-size: .9rem; }
p { margin: .25rem 0; overflow-wrap: anywhere; }
small, .muted { color: var(--muted); }
code, pre, .path, .diff { font: 12.5px/1.55 var(--mono); tab-size: 4; }
button, input, select { color: inherit; font: inherit; }
button, summary { cursor: pointer; }
.migrated { color: var(--migrated); }
.manual { color: var(--manual); }
.notice { color: var(--notice); }
.error { color: var(--error); }

.card, .tile, #filters > :not(output) {
  border: 1px solid var(--line); border-radius: 8px; background: var(--card);
}
.card { margin-bottom: .75rem; }
.lead { padding: 1rem 1.25rem; }
.lead h2 { margin: 0; }
.lead p { color: var(--muted); }
.library h2, .library h2 code { font-size: 1.25rem; overflow-wrap: anywhere; }
.library .path { color: var(--text); }
.tiles, .columns { display: grid; gap: 0 .75rem; }
.tiles { grid-template-columns: repeat(auto-fit, minmax(8rem, 1fr)); }
.tile { margin-bottom: .75rem; padding: .6rem 1.25rem; text-align: left; }
.tile:hover { border-color: currentColor; }
.tile b { margin-right: .5rem; font-size: 1.5rem; }
.columns { grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); }
.scroll { max-height: 34rem; padding: 0 1.25rem .5rem; overflow: auto; }
table { width: 100%; border-collapse: collapse; }
.scroll th, .scroll td { padding: .3rem 0 .3rem .9rem; font-weight: 400; text-align: right; }
.scroll th:first-child { width: 100%; padding-left: 0; text-align: left; overflow-wrap: anywhere; }
.scroll thead th {
  position: sticky; top: 0; padding-top: .75rem; background: var(--card); color: var(--muted);
  font-size: .75rem;
}
.scroll tbody tr { border-top: 1px solid var(--line); }
.scroll small { display: block; }
.scroll button { padding: 0; border: 0; background: none; font-weight: 500; text-align: left; }
.scroll button:hover { text-decoration: underline; }

#filters {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .5rem;
  align-items: center; padding: .75rem 0; background: var(--page);
}
#filters > :not(output) { height: 2.1rem; padding: 0 .7rem; }
#filters input { flex: 1; min-width: 12rem; }
#filters output { min-width: 7.5rem; color: var(--muted); text-align: right; }
li .badge { flex: none; min-width: 7.5rem; text-align: center; }
li small { display: block; }
.badge {
  padding: 0 .5rem; border-radius: 1rem; font-size: .75rem; white-space: nowrap;
  background: color-mix(in srgb, currentColor 12%, transparent);
}
.path { flex: 1; font-weight: 600; overflow-wrap: anywhere; }
article.card { padding: .75rem 1rem; }
article header, summary, li { display: flex; gap: .6rem; align-items: baseline; }
pre { margin: .5rem 0; padding: .5rem; overflow-x: auto; border-radius: 6px; background: var(--page); }
details.card { margin-bottom: .35rem; overflow: hidden; }
summary { flex-wrap: wrap; padding: .45rem 1rem; }
summary::before { content: "▸"; color: var(--muted); }
[open] > summary::before { content: "▾"; }
summary > small { min-width: 5rem; text-align: right; }
ul { margin: 0; padding: 0 1rem .5rem; }
ul:empty { display: none; }
li { padding: .1rem 0; overflow-wrap: anywhere; }
li > :first-child { flex: 0 0 4rem; }
.diff td { padding: 0 .5rem; vertical-align: top; }
.diff td:not(:last-child) { width: 1%; color: var(--muted); text-align: right; user-select: none; }
.diff td:nth-child(3) { padding-left: 1.5rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.diff td:nth-child(3)::before { float: left; margin-left: -1rem; }
.added td:nth-child(3)::before { content: "+"; }
.removed td:nth-child(3)::before { content: "−"; }
.added { background: color-mix(in srgb, var(--migrated) 12%, transparent); }
.removed { background: color-mix(in srgb, var(--error) 10%, transparent); }
.hunk { background: var(--page); color: var(--muted); }
.columns > :not(:has(*)) { display: none; }
@media (max-width: 40rem) {
  li, article header { flex-wrap: wrap; row-gap: 0; }
}
`;
