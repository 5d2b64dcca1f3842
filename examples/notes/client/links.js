import { parseTemplate } from "url-template";

// linker takes the JSON of a program's routes, and returns a function that builds their links by name.
export function linker(routes) {
  const templates = new Map(routes.map((route) => [route.name, route.template]));
  return (name, values) => parseTemplate(templates.get(name)).expand(values);
}
