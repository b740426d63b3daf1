// In JavaScript, since the extension's build runs it unbundled.

/**
 * "--exact-fractions" is "exactFractions".
 * @param {string} option
 */
export const settingOf = (option) => option.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase());
