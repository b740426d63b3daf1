// The manual as pages of the site, which is one flat folder.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Marked } from "marked";
import { root } from "../tools/bundle.js";

/** @param {string} path Of a Markdown file. */
const pageOf = (path) => (basename(path) === "README.md" ? "manual.html" : `manual-${basename(path, ".md")}.html`);

/** @param {string} heading As GitHub does it, since the Markdown's links rely on that. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** @param {string} site */
export function buildManual(site) {
  const docs = readdirSync(join(root, "docs")).map((name) => `docs/${name}`);
  const sources = ["README.md", "CHANGELOG.md", "bytecode-spec.md", ...docs.filter((path) => path.endsWith(".md"))];
  for (const picture of docs.filter((path) => path.endsWith(".png")))
    copyFileSync(join(root, picture), join(site, basename(picture)));
  const template = readFileSync("src/manual.html", "utf8");
  for (const source of sources) {
    const marked = new Marked({
      renderer: {
        heading({ tokens, text, depth }) {
          return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
        },
        // A link to a file that the site lacks, such as an example, becomes its text.
        link({ href, tokens }) {
          const [path = "", anchor] = href.split("#");
          const target = path ? join(source, "..", path) : source;
          const text = this.parser.parseInline(tokens);
          return sources.includes(target)
            ? `<a href="${pageOf(target)}${anchor ? `#${anchor}` : ""}">${text}</a>`
            : text;
        },
      },
      walkTokens(token) {
        if (token.type === "image") token.href = basename(token.href);
      },
    });
    const markdown = readFileSync(join(root, source), "utf8");
    const title = marked.parseInline(/^# (.*)/.exec(markdown)?.[1]?.replaceAll("`", "") ?? "", { async: false });
    const page = template.replace(/TITLE|<!-- TEXT -->/g, (name) =>
      name === "TITLE" ? title : marked.parse(markdown, { async: false }),
    );
    writeFileSync(join(site, pageOf(source)), page);
  }
}
