export const STYLE = `
:root { color: #1c2430; background: #fff; font: 14px/1.5 system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif; }
body { max-width: 1080px; margin: 0 auto; padding: 36px 28px 56px; }
h1 { margin: 2px 0 6px; font-size: 27px; line-height: 1.2; font-weight: 650; }
h2 { margin: 36px 0 14px; padding-bottom: 6px; border-bottom: 1px solid #d8dee6; font-size: 18px; font-weight: 620; }
h3, figcaption { margin: 0 0 6px; font-size: 14px; font-weight: 620; }
p { margin: 6px 0; }
figure { margin: 0; break-inside: avoid; }
svg { display: block; width: 100%; height: auto; font-size: 12px; fill: #1c2430; }
image { image-rendering: pixelated; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px 4px 0; border-bottom: 1px solid #edf0f4; text-align: left; vertical-align: top; }
th { color: #566273; font-weight: 400; }
.pairs th { width: 50%; }
.pairs td { overflow-wrap: anywhere; }
.pairs .heading > * { padding-top: 10px; }
.pairs .heading th { color: #1c2430; font-weight: 600; }
.rows { margin-bottom: 20px; overflow-x: auto; }
.rows th, .rows td { text-align: right; }
.brand { color: #0072b2; font-size: 12px; font-weight: 650; letter-spacing: 0.09em; text-transform: uppercase; }
.quiet { color: #566273; font-weight: 400; }
.status { margin-right: 10px; padding: 3px 11px; border-radius: 12px; color: #fff; font-weight: 600; text-transform: capitalize; }
.status.completed { background: #1b7a4b; }
.status.stopped { background: #96610a; }
.status.failed { background: #b3261e; }
.notice { margin: 14px 0; padding: 9px 14px; border-left: 4px solid #d99a1e; background: #fdf6e7; }
.notice.failed { border-color: #b3261e; background: #fcebea; }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(420px, 1fr)); gap: 24px 40px; align-items: start; }
.grid.fields { grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)); gap: 24px; }
.columns { columns: 2 420px; column-gap: 40px; }
.columns section { margin-bottom: 24px; break-inside: avoid; }
.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 14px; font-size: 12px; }
.fields .legend { justify-content: start; }
.fields p { margin: 0; font-size: 12px; }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; border-radius: 2px; }
footer { margin-top: 40px; color: #566273; font-size: 12px; }
@media print { * { print-color-adjust: exact; } body { padding: 0; } h2 { break-after: avoid; } }
`;
