import { join } from "node:path";
import { defineConfig } from "vitepress";
import { anchorOf, destinationOf, ROOT, textOf } from "../../scripts/pages.js";
import { placeOf } from "../../scripts/stage.js";
import { TOPICS } from "../../scripts/topics.js";

const CONTENTS = "docs/README.md";

/** The sidebar has a group for each section of the manual's first page. */
function sidebar() {
  const [, ...sections] = textOf(CONTENTS).split(/^## /m);
  return sections.map((section, index) => ({
    text: section.slice(0, section.indexOf("\n")),
    collapsed: index > 2,
    items: [...section.matchAll(/^- \[(.+?)\]\((.+?)\)/gm)].map(([, text, target]) => ({
      text,
      link: `/${placeOf(destinationOf(CONTENTS, target).path)}`,
    })),
  }));
}

const apiSidebar = [
  {
    text: "API reference",
    link: "/api/",
    items: TOPICS.map(({ name, file }) => ({ text: name, link: `/api/${file}` })),
  },
];

/** What the search finds on a page: its words and its inline code, without equations and blocks of code. */
function searchable(source, env, markdown) {
  const html = markdown.render(source.replace(/^```.*?^```|\$\$.*?\$\$|\$[^$\n]+\$|^:::.*?$/gms, ""), env);
  if (env.frontmatter?.search === false) return "";
  // In the API reference, a name is one result, whatever its parameters and members.
  return env.relativePath.startsWith("api/") ? html.replace(/<h[4-6].*?<\/h[4-6]>/g, "") : html;
}

export default defineConfig({
  title: "Weakform",
  description: "Finite elements in TypeScript: write a weak form as on paper, and solve it in Node or in a browser.",
  srcDir: "staged",
  outDir: join(ROOT, "output/site"),
  cacheDir: join(ROOT, "node_modules/.cache/site"),
  transformHead: ({ siteData }) => [["link", { rel: "icon", href: `${siteData.base}icon.svg` }]],
  markdown: {
    math: true,
    // Pages must read the same in the repository: braces are text, and anchors are those of GitHub.
    attrs: { disable: true },
    anchor: { slugify: anchorOf },
  },
  vite: { build: { chunkSizeWarningLimit: 2000, assetsInlineLimit: 0 } },
  themeConfig: {
    logo: "/icon.svg",
    nav: [
      { text: "Tutorial", link: "/tutorial/", activeMatch: "^/tutorial/" },
      { text: "How to", link: "/how-to/neumann-and-robin", activeMatch: "^/how-to/" },
      { text: "Reference", link: "/reference/forms", activeMatch: "^/reference/" },
      { text: "API", link: "/api/", activeMatch: "^/api/" },
      // The playground is an app of its own, so the browser has to load it afresh.
      { text: "Playground", link: "/playground/index.html", target: "_self" },
    ],
    sidebar: { "/api/": apiSidebar, "/": sidebar() },
    search: { provider: "local", options: { _render: searchable, detailedView: true } },
  },
});
