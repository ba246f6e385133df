export { resolver, type ResolverOptions } from "./resolver.js";
export { visitor, type VisitorOptions } from "./visitor.js";
