// The extension's package.json. Its languages and settings come from the library.
import { settingOf } from "../shared/src/settings.js";

/** These belong to Python, to 3D models and to the fish shell. */
const othersExtensions = [".py", ".stl", ".fish"];

const commonDefaults = {
  "editor.semanticHighlighting.enabled": true,
  // Suggestions come at every word, so Enter must stay a new line. Tab takes one.
  "editor.acceptSuggestionOnEnter": "off",
  "editor.wordBasedSuggestions": "off",
  // By default, a line's hints are cut after 43 characters.
  "editor.inlayHints.maximumLength": 0,
  // A run takes the text from the editor, so a new file need not be given a name first.
  "debug.saveBeforeStart": "nonUntitledEditorsInActiveGroup",
};

/** A blank or a line feed that the editor adds or removes changes these programs. */
const protection = {
  "files.trimTrailingWhitespace": false,
  "files.insertFinalNewline": false,
  "files.trimFinalNewlines": false,
  "editor.trimAutoWhitespace": false,
  "editor.autoIndent": "none",
  "editor.detectIndentation": false,
  "editor.useTabStops": false,
  "editor.formatOnSave": false,
  "editor.quickSuggestions": { other: "off", comments: "off", strings: "off" },
};

/** @type {Partial<Record<import("esovm").Language["style"], object>>} */
const ownDefaults = {
  blanks: {
    ...protection,
    "editor.insertSpaces": false,
    "editor.renderWhitespace": "all",
    "editor.guides.indentation": false,
  },
  grid: { ...protection, "editor.insertSpaces": true, "editor.tabSize": 1, "editor.guides.indentation": false },
  either: { "editor.wordWrap": "on" },
  prose: { "editor.wordWrap": "on" },
};

const commands = {
  claim: "Choose the Language of This File",
  run: "Run",
  convert: "Convert to Another Form",
  saveBytecode: "Save as .ebc",
};

/** @param {import("esovm").LanguageOption} option */
function settingFor({ name, argument, choices, help }) {
  const key = `esovm.${settingOf(name)}`;
  const kind = argument
    ? { type: "string", default: "", enum: choices && ["", ...choices] }
    : { type: "boolean", default: false };
  return [key, { ...kind, description: `As esoc ${name}: ${help}.` }];
}

const launch = {
  program: { type: "string", default: "${file}", description: "The source. The default is the open file." },
  input: { type: "string", description: "All of the input. Without it, each line is asked for." },
  stack: {
    type: "array",
    items: { type: ["number", "string"] },
    description: "Numbers and texts for the initial stack, bottom first.",
  },
  stopOnEntry: { type: "boolean", default: false, description: "Stop before the first instruction." },
};

/**
 * One with no extension that is ours alone gets a double one, such as .prose.wordy, so that a new file is saved under a
 * name that both VS Code and esoc know.
 * @param {import("esovm").Language} language
 * @param {import("esovm").Language[]} known
 */
function extensionsOf({ name, family, extensions }, known) {
  const own = extensions.filter((extension) => !othersExtensions.includes(extension));
  const last = extensions[0] ?? known.find((other) => other.name === family)?.extensions[0] ?? "";
  return own.length ? own : [`.${name.split("-").find((part) => `.${part}` !== last) ?? name}${last}`];
}

/** @param {{version: string, languages: import("esovm").Language[]}} library */
export function manifestOf({ version, languages: known }) {
  const languages = known.map((language) => ({ ...language, id: `esovm-${language.name}` }));
  const isOurs = "resourceLangId =~ /^esovm-(?!output)/";
  return {
    name: "esovm",
    publisher: "esovm",
    displayName: "esovm",
    description: "Shows the meaning of, runs and debugs FFLT, Whitespace, ><>, Fython, Wordy and Moon",
    version,
    license: "SEE LICENSE IN LICENSE.txt",
    engines: { vscode: "^1.91.0" },
    categories: ["Programming Languages", "Debuggers"],
    main: "dist/desktop.js",
    browser: "dist/web.js",
    files: ["dist", "LICENSE.txt"],
    activationEvents: ["onDebugResolve:esovm", ...languages.map(({ id }) => `onLanguage:${id}`)],
    capabilities: {
      virtualWorkspaces: true,
      untrustedWorkspaces: {
        supported: "limited",
        description: "A folder's own includeFolders is ignored.",
        restrictedConfigurations: ["esovm.includeFolders"],
      },
    },
    contributes: {
      languages: [
        ...languages.map((language) => ({
          id: language.id,
          aliases: [language.label],
          firstLine: `^#!/.*\\besoc\\b.* --lang[= ]${language.name}(\\s|$)`,
          extensions: extensionsOf(language, known),
        })),
        // For a run's output. With no alias, it is not offered as a file's language.
        { id: "esovm-output", aliases: [] },
      ],
      configurationDefaults: {
        ...Object.fromEntries(
          languages.map(({ id, style }) => [`[${id}]`, { ...commonDefaults, ...ownDefaults[style] }]),
        ),
        "[esovm-output]": { "editor.links": false, "editor.colorDecorators": false },
      },
      configuration: {
        title: "esovm",
        properties: {
          ...Object.fromEntries(known.flatMap(({ options }) => options.map(settingFor))),
          "esovm.includeFolders": {
            type: "array",
            items: { type: "string" },
            default: [],
            description: "As esoc -I: more folders for include, from the workspace's folder.",
          },
        },
      },
      commands: Object.entries(commands).map(([name, title]) => ({
        command: `esovm.${name}`,
        title,
        category: "esovm",
        icon: "$(play)",
        enablement: name === "claim" ? undefined : isOurs,
      })),
      menus: { "editor/title/run": [{ command: "esovm.run", when: isOurs }] },
      // On a blank line, VS Code's own Tab would replace all the blanks with one indent.
      keybindings: [
        {
          key: "tab",
          command: "type",
          args: { text: "\t" },
          when: "editorTextFocus && editorLangId == esovm-whitespace && !editorTabMovesFocus && !suggestWidgetVisible",
        },
      ],
      breakpoints: languages.map(({ id }) => ({ language: id })),
      debuggers: [
        {
          type: "esovm",
          label: "esovm",
          languages: languages.map(({ id }) => id),
          configurationAttributes: { launch: { properties: launch } },
        },
      ],
    },
  };
}
