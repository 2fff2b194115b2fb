// The scripts are served as they are written, so they may use only what the oldest browsers in
// package.json have.

import js from "@eslint/js";
import compat from "eslint-plugin-compat";
import esX from "eslint-plugin-es-x";
import globals from "globals";

const forbid = (selector, message) => ({ selector, message });

export default [
  { ignores: ["assets/vendor"] },
  js.configs.recommended,
  { rules: { "prefer-const": ["error", { destructuring: "all" }], eqeqeq: "error", "no-shadow": "error" } },
  { files: ["tests/scripts/**"], languageOptions: { globals: globals.node } },
  {
    files: ["assets/**/*.js"],
    languageOptions: { globals: globals.browser },
    plugins: { compat, "es-x": esX },
    // Without types, a method is judged by its name alone.
    settings: { "es-x": { aggressive: true } },
    rules: {
      "compat/compat": "error",
      ...esX.configs["flat/restrict-to-es2022"].rules,
      // Arrays have methods of the same names as the new ones of iterators.
      ...Object.fromEntries(Object.keys(esX.rules).filter((name) => name.startsWith("no-iterator-prototype-")).map((name) => [`es-x/${name}`, "off"])),
      "es-x/no-class-static-block": "error",
      "es-x/no-regexp-lookbehind-assertions": "error",
      "es-x/no-top-level-await": "error",
      "no-alert": "error",
      // The compatibility check cannot tell the type of a variable, so it misses the first three.
      "no-restricted-syntax": [
        "error",
        forbid("MemberExpression[property.name='size'][object.name!=/^(blob|content)$/][object.property.name!='font']:not([object.name='font'])", "URLSearchParams.size needs Safari 17."),
        forbid("MemberExpression[property.name=/^(checkVisibility|showPopover|hidePopover|togglePopover|requestSubmit|showPicker)$/]", "Safari 15.4 lacks this method."),
        forbid("MemberExpression[object.name=/^(AbortSignal|URL)$/][property.name=/^(timeout|any|canParse|parse)$/]", "Safari 15.4 lacks this method."),
        forbid("MemberExpression[property.name=/^_/], ObjectPattern > Property[key.name=/^_/]", "A library's private fields can change in any release."),
        forbid("Literal[value=/mantine-/], TemplateElement[value.raw=/mantine-/]", "Name the part through `classNames` in components/controls/widgets.py."),
        forbid("AssignmentExpression > MemberExpression.left[object.name=/^(window|globalThis)$/][property.name!='dash_clientside']", "Export it from a module."),
      ],
    },
  },
  // A published dashboard needs Safari 16.4, and says so. It has to stand in for Dash's server.
  { files: ["assets/js/boot.js"], rules: { "compat/compat": "off", "no-restricted-syntax": "off" } },
];
