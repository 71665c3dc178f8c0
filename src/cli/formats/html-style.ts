/** Colour only repeats what each cell's mark and word say. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --text: #1c2128; --quiet: #555e69; --line: #d8dee4; --band: #f3f5f7; --link: #0b57b8;
  --always: #14602e; --always-fill: #e6f6ea;
  --conditional: #5f4300; --conditional-fill: #fff7de;
  --never: #96222b; --never-fill: #fdeeee;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14181d; --text: #e6ebf0; --quiet: #a8b1bc; --line: #363d46; --band: #1f252c; --link: #85b8ff;
    --always: #8fe0a5; --always-fill: #15291c;
    --conditional: #f0d58a; --conditional-fill: #2c2613;
    --never: #ffaeb0; --never-fill: #301b1d;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 3px solid var(--link); outline-offset: 2px; }
body { margin: 0; padding: 24px 28px; background: var(--page); color: var(--text); font: 14px/1.4 system-ui, sans-serif; }
header, search, nav { display: flex; flex-wrap: wrap; align-items: center; gap: 12px 20px; }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 22px 0 8px; font-size: 16px; }
a { color: var(--link); }
code { font: 13px ui-monospace, Menlo, Consolas, monospace; }
small, output { color: var(--quiet); font-size: 12px; font-weight: normal; }
search { order: 1; width: 100%; }
nav { margin-left: auto; }
#search { width: min(24em, 65vw); margin-left: 6px; padding: 6px 10px; border: 1px solid var(--quiet); border-radius: 6px; font: inherit; }
.summary { margin: 0; padding: 4px 12px; border-radius: 6px; }
.scroll { max-height: 88vh; overflow: auto; border: 1px solid var(--line); border-radius: 8px; }
table { width: 100%; border-spacing: 0; }
th, td { padding: 6px 12px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; overflow-wrap: break-word; }
th { background: var(--page); font-weight: normal; }
thead th { position: sticky; top: 0; z-index: 1; background: var(--band); font-weight: 600; }
.mark { display: inline-block; width: 20px; text-indent: 0; }
.always { color: var(--always); background: var(--always-fill); }
.conditional { color: var(--conditional); background: var(--conditional-fill); }
.never { color: var(--never); background: var(--never-fill); }
#access td { min-width: 9em; padding-left: 32px; border-left: 1px solid var(--line); font-size: 13px; text-indent: -20px; }
#access td small { display: block; margin-top: 2px; text-indent: 0; }
#access em { font-style: normal; font-weight: 600; }
#access thead th + th { border-left: 1px solid var(--line); }
#access .type code, #access .query code, #access .mutation code, #access .subscription code { font-weight: 700; }
#access .field th, #access .argument th { padding-left: 28px; }
.change { display: block; width: fit-content; margin: 0 0 4px -20px; padding: 0 8px; border-radius: 9px; background: var(--text); color: var(--page); font-size: 12px; text-indent: 0; }
.change.wider { background: var(--never); }
#access td:has(.change) { box-shadow: inset 0 0 0 2px var(--text); }
#access td:has(.wider) { box-shadow: inset 0 0 0 2px var(--never); }
#wider td, #unproven td, #narrower td { width: 25%; min-width: 12em; }
#wider tbody th, #unproven tbody th, #narrower tbody th { min-width: 18em; }
@media (min-width: 900px) { #access tbody th { position: sticky; left: 0; min-width: 22em; } }
@media print { .scroll { max-height: none; } search, nav { display: none; } }
`;
