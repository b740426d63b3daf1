// What build.js puts in the place of this name.
declare module "#manifest" {
  const languages: { id: string; name: string; label: string; family: string }[];
  export default languages;
}
