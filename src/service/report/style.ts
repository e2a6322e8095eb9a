export const REPORT_STYLE = `
@page { margin: 16mm }
body { margin: 0; font: 10.5pt/1.5 system-ui, Arial, sans-serif; color: #1b1f27; background: #fff }
main { max-width: 190mm; margin: 0 auto; padding: 12mm 6mm }
h1 { font-size: 21pt; margin: 0 }
h2 { font-size: 15pt; margin: 2.2em 0 .4em; padding-bottom: .2em; border-bottom: 1.5px solid }
h3 { font-size: 12.5pt; margin: 2em 0 .3em }
h4 { font-size: 10.5pt; margin: 1.2em 0 .2em }
h2, h3, h4, caption { break-after: avoid }
figure, aside, tr, .stats { break-inside: avoid }
a { color: #005f96 }
ul { margin: .4em 0; padding-left: 1.3em }
nav { display: flex; gap: 1.4em }
ol { padding-left: 1.6em }
ol p { margin: .5em 0 }
summary { color: #4b5361; font-size: 9pt }
figure { margin: 1.2em 0 }
svg { max-width: 100%; height: auto }
figcaption, caption, .faint, dt { color: #4b5361; font-size: 9pt; text-align: left }
table { width: 100%; margin: 1.2em 0; border-collapse: collapse; font-size: 8pt; font-variant-numeric: tabular-nums }
caption { padding-bottom: .4em }
th, td { padding: 2px 5px; text-align: right; border-bottom: .5px solid #d5d9e0 }
th { border-bottom: 1px solid; vertical-align: bottom }
.text { text-align: left }
.stats { display: flex; flex-wrap: wrap; gap: .5em 2.2em }
dd { margin: 0; font-weight: 600 }
aside, blockquote { margin: .7em 0; padding: .3em .9em; border-left: 3px solid #79818e; font-size: 9.5pt }
aside p { margin: .25em 0 }
aside.caution { border-color: #c77700; background: #fff8eb }
aside.advice { border-color: #0072b2 }
blockquote { font-style: italic; white-space: pre-wrap }
pre, code { font: 8pt/1.4 ui-monospace, Menlo, Consolas, monospace; overflow-wrap: anywhere }
pre { padding: .6em .9em; background: #f3f4f7; white-space: pre-wrap }
@media print { main { max-width: none; padding: 0 } }
`
