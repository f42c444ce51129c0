export const pageStyle: string = `
:root{color-scheme:light dark;--page:#fff;--text:#1c2128;--soft:#57606a;--line:#d9dee4;--fill:#f4f6f8;--link:#0a5cc2;
--red:#b81f2d;--amber:#855600;--purple:#7a3ec8;--green:#17702f;--blue:#0a5cc2}
@media(prefers-color-scheme:dark){:root{--page:#11151a;--text:#e2e7ed;--soft:#9aa5b1;--line:#2d353f;--fill:#1a2028;
--link:#72b3ff;--red:#ff8a8a;--amber:#e8b64f;--purple:#c9a4ff;--green:#6cd388;--blue:#72b3ff}}
*{box-sizing:border-box}
body{margin:0 auto;padding:2.5rem 1.25rem 4rem;max-width:62rem;background:var(--page);color:var(--text);
font:15px/1.55 system-ui,sans-serif;overflow-wrap:anywhere}
a{color:var(--link);text-decoration-thickness:1px;text-decoration-color:color-mix(in srgb,currentColor 35%,transparent);text-underline-offset:2px}
h1{margin:0;font-size:1.75rem;line-height:1.25;letter-spacing:-.01em}h1 a{color:inherit;text-decoration:none}
h2{display:inline;font-size:1.15rem;color:var(--tone,var(--text))}h2 span,.span,.scope,.remark{color:var(--soft);font-weight:400}
h3{margin:1.25rem 0 .25rem;font-size:1rem}.span{margin:.25rem 0 1rem}
nav{display:flex;flex-wrap:wrap;gap:.4rem}
nav a,.version{padding:.1rem .6rem;border-radius:1rem;color:var(--tone,var(--soft));text-decoration:none;
background:color-mix(in srgb,currentColor 9%,transparent);font-weight:600;font-size:.85rem}
.breaking{--tone:var(--red)}.security{--tone:var(--purple)}.deprecations,.implied{--tone:var(--amber)}
.features{--tone:var(--green)}.fixes{--tone:var(--blue)}
.notice{margin:.5rem 0;padding:.5rem .8rem;border-left:3px solid var(--tone,var(--blue));background:var(--fill)}
.warning{--tone:var(--amber)}
.findings{margin:0;padding:0;list-style:none}.findings>li{padding:.45rem 0;border-bottom:1px solid var(--line)}
main>details{margin-top:1.75rem}main>details>summary{padding-bottom:.4rem;border-bottom:1px solid var(--line);cursor:pointer}
.changes{margin:0;padding:0;list-style:none}
.changes>li{display:grid;grid-template-columns:8.5rem minmax(0,1fr);gap:.2rem .75rem;align-items:baseline;padding:.5rem 0;border-bottom:1px solid var(--fill)}
.version{justify-self:start;font-variant-numeric:tabular-nums}.implied>.version{background:none;outline:1px dashed;outline-offset:-1px}
.remark{font-size:.85rem}.implied .remark{color:var(--amber)}
.changes div>*{margin-block:.4rem}.changes div>:first-child{margin-top:0}.changes div>:last-child{margin-bottom:0}
.changes ul,.changes ol{padding-left:1.3rem}.changes li li p{margin:.2rem 0}
code,kbd{font:.87em ui-monospace,SFMono-Regular,Menlo,Consolas,monospace;padding:.1em .3em;border-radius:4px;background:var(--fill)}
pre{padding:.75rem;border-radius:6px;background:var(--fill);overflow:auto}pre code{padding:0}
blockquote{margin-inline:0;padding-left:.8rem;border-left:3px solid var(--line);color:var(--soft)}img{max-width:100%}
table{display:block;overflow:auto;border-collapse:collapse}td,th{padding:.25rem .6rem;border:1px solid var(--line)}
.releases{columns:14rem;padding:0;list-style:none}.releases time{color:var(--soft)}
.hljs-keyword,.hljs-deletion,.hljs-name{color:var(--red)}.hljs-string,.hljs-addition,.hljs-regexp{color:var(--green)}
.hljs-number,.hljs-literal,.hljs-attr,.hljs-attribute{color:var(--blue)}.hljs-title,.hljs-selector-class{color:var(--purple)}
.hljs-built_in,.hljs-type{color:var(--amber)}.hljs-comment,.hljs-meta{color:var(--soft)}
@media(max-width:36rem){.changes>li{grid-template-columns:minmax(0,1fr)}}
`;
