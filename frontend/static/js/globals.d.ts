// What classic scripts define before the modules run.

declare const django: {
  gettext(message: string): string;
  ngettext(singular: string, plural: string, count: number): string;
  interpolate(format: string, values: Record<string, unknown>, named: true): string;
};

declare function SwaggerUIBundle(options: Record<string, unknown>): unknown;

interface DocumentEventMap {
  "htmx:configRequest": CustomEvent<{ headers: Record<string, string>; formData: FormData }>;
  "htmx:confirm": CustomEvent<{ question: string | null; issueRequest(confirmed: boolean): void }>;
  "htmx:responseError": CustomEvent<{ xhr: XMLHttpRequest }>;
}
