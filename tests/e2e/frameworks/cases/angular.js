import { BASE } from "./page.js";

/** `source` exports `App`, and `routes` if the case visits any. */
function app(source, routes = undefined) {
  const files = {
    "package.json": '{ "type": "module", "dependencies": { "@angular/core": "20" } }',
    "src/index.html":
      '<!doctype html><html><head><base href="/"></head><body class="dusk"><app-root></app-root></body></html>',
    "src/styles.css": `${BASE} .navy { color: #eee; background: #123 } .sand { background: #edc } .dim { color: #567 }`,
    "src/main.ts": `import { provideZonelessChangeDetection } from "@angular/core";
      import { bootstrapApplication } from "@angular/platform-browser";
      import { provideRouter } from "@angular/router";
      import { App${routes ? ", routes" : ""} } from "./app";
      bootstrapApplication(App, { providers: [provideZonelessChangeDetection()${routes ? ", provideRouter(routes)" : ""}] });`,
    "src/app.ts": `import { Component, Directive, Input, ViewEncapsulation } from "@angular/core";
      import { RouterOutlet } from "@angular/router";
      ${source}`,
  };
  return { files, routes };
}

export const ANGULAR = {
  "every compound gains weight": app(
    `@Component({ selector: "app-root", template: '<nav><p class="link">Link</p></nav>',
      styles: "nav p { color: #99a } .link { color: #234 }" }) export class App {}`,
  ),
  "a body rule matches nothing": app(
    `@Component({ selector: "app-root", template: "<p>Text</p>",
      styles: "body { background: #112 } p { color: #aab }" }) export class App {}`,
  ),
  ":host, :host-context() and ::ng-deep": app(
    `@Component({ selector: "app-card", template: "<p>Child</p><b>Deep</b>",
      styles: ":host { display: block; background: #eef } :host-context(.dusk) p { color: #a55 }" }) export class Card {}
    @Component({ selector: "app-root", imports: [Card], template: "<p>Own</p><app-card />",
      styles: "p { color: #5a5 } :host ::ng-deep b { color: #55a }" }) export class App {}`,
  ),
  "projected content keeps its scope, unless encapsulation is off": app(
    `@Component({ selector: "app-card", template: '<div class="navy"><ng-content /></div>',
      styles: "div p { color: #5a5 }" }) export class Card {}
    @Component({ selector: "app-open", template: "<ng-content />", encapsulation: ViewEncapsulation.None,
      styles: "b { color: #55a }" }) export class Open {}
    @Component({ selector: "app-root", imports: [Card, Open],
      template: "<app-card><p>Projected</p></app-card><app-open><b>Open</b></app-open>" }) export class App {}`,
  ),
  "a directive's host paints": app(
    `@Directive({ selector: "[appNavy]", host: { class: "navy" } }) export class Navy {}
    @Component({ selector: "app-root", imports: [Navy],
      template: '<div appNavy><p class="dim">Text</p></div>' }) export class App {}`,
  ),
  "an input has an alias": app(
    `@Component({ selector: "app-card", template: '<div [class]="surface"><p class="dim">Card</p></div>' })
    export class Card { @Input({ alias: "tone" }) surface = "sand"; }
    @Component({ selector: "app-root", imports: [Card], template: '<app-card tone="navy" />' }) export class App {}`,
  ),
  "constant innerHTML takes no scoped rules": app(
    `@Component({ selector: "app-root", template: '<div class="navy" [innerHTML]="notice"></div>',
      styles: "p { color: #fff }" })
    export class App { readonly notice = '<p class="dim">Injected</p>'; }`,
  ),
  "nested routes": app(
    `@Component({ selector: "app-home", template: '<p class="dim">Home</p>' }) export class Home {}
    @Component({ selector: "app-billing", template: "<p>Billing</p>" }) export class Billing {}
    @Component({ selector: "app-account", imports: [RouterOutlet],
      template: '<div class="sand"><router-outlet /></div>' }) export class Account {}
    @Component({ selector: "app-root", imports: [RouterOutlet],
      template: '<main class="navy"><router-outlet /></main>' }) export class App {}
    export const routes = [
      { path: "", component: Home },
      { path: "account", component: Account, children: [{ path: "billing", component: Billing }] },
    ];`,
    ["/", "/account/billing"],
  ),
};
