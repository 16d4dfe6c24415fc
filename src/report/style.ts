export const STYLE = `
:root { color-scheme: light dark; --page: #f7f7f5; --card: #fff; --text: #1d2127; --faint: #626a75; --line: #dfe1e4;
  --bad: #c22532; --caution: #96600a; --unsure: #7648c0; --good: #19753c; --note: #2563b8; --none: #626a75 }
@media (prefers-color-scheme: dark) {
  :root { --page: #131519; --card: #1c1f25; --text: #e7e9ec; --faint: #9aa2ad; --line: #30353d;
    --bad: #ff7d85; --caution: #eab54e; --unsure: #bd9cf5; --good: #62cf8a; --note: #7db2fa; --none: #9aa2ad }
}
* { box-sizing: border-box }
body { max-width: 64rem; margin: 0 auto; padding: 2.5rem 1.25rem 4rem; background: var(--page); color: var(--text);
  font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2; letter-spacing: -.02em }
h2 { margin: 1.75rem 0 .6rem; font-size: 1.2rem }
h2 small { margin-left: .5rem; color: var(--faint); font-size: .875rem; font-weight: 400 }
h3 { display: inline; margin: 0; font-size: 1rem }
a { color: inherit }
p { margin: .4rem 0 }
code, pre { font: .875rem/1.5 ui-monospace, Menlo, Consolas, monospace }
pre { margin: 0; padding: .4rem .6rem; border-radius: 6px; background: var(--page); white-space: pre-wrap }
.faint, dt, figcaption { color: var(--faint) }
.bad { --tone: var(--bad) } .caution { --tone: var(--caution) } .unsure { --tone: var(--unsure) }
.good { --tone: var(--good) } .note { --tone: var(--note) } .none { --tone: var(--none) }
.badge { display: inline-block; min-width: 5.5rem; margin-right: .6rem; padding: .05rem .6rem; border-radius: 1rem;
  color: var(--tone); background: color-mix(in srgb, var(--tone) 14%, transparent); font-size: .8rem; font-weight: 600;
  text-align: center }
.tally { display: flex; flex-wrap: wrap; gap: .6rem; margin: 1.25rem 0; padding: 0; list-style: none }
.tally li { flex: 1 1 8rem; padding: .6rem .9rem; border: 1px solid var(--line); border-radius: 10px;
  background: var(--card); color: var(--faint); font-size: .875rem }
.tally b { display: block; color: var(--tone); font-size: 1.6rem; line-height: 1.2 }
.card { margin: .4rem 0; padding: .5rem .9rem; border: 1px solid var(--line); border-radius: 10px; background: var(--card) }
.card[open] { padding-bottom: .9rem; border-left: 4px solid var(--tone) }
summary { cursor: pointer }
dl { display: grid; grid-template-columns: 6.5rem minmax(0, 1fr); gap: .35rem 1rem; margin: .75rem 0 0; align-items: baseline }
dl + dl { margin-top: .35rem }
dt { font-size: .875rem }
dd { margin: 0 }
.pictures { display: grid; grid-template-columns: repeat(3, 1fr); gap: .6rem; margin-top: .75rem }
figure { margin: 0 }
figcaption { font-size: .8rem }
img { display: block; width: 100%; border-radius: 6px;
  background: repeating-conic-gradient(var(--card) 0 25%, var(--page) 0 50%) 0 0 / 16px 16px }
.card > pre { margin-top: .6rem }
.sheet { display: grid; grid-template-columns: repeat(auto-fill, minmax(13rem, 1fr)); gap: .75rem; margin: 0; padding: 0;
  list-style: none }
.sheet li { padding: .5rem; border: 1px solid var(--line); border-radius: 10px; background: var(--card) }
.sheet h3 { display: block; margin-top: .4rem; font-size: .875rem }
.sheet p { margin: .1rem 0 0; font-size: .8rem }
.sheet .badge { min-width: 0; margin-right: .4rem }
.sheet .remark { margin-top: .4rem; padding-left: .5rem; border-left: 3px solid var(--tone) }
.sheet img { max-height: 20rem; object-fit: contain }
@media (max-width: 36rem) { dl, .pictures { grid-template-columns: minmax(0, 1fr) } }
`;
