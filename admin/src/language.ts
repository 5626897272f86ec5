import type { StrapiApp } from '@strapi/strapi/admin';

let app: StrapiApp | undefined;

export function followLanguageOf(running: StrapiApp): void {
  app = running;
}

/** The language on screen. The server knows it only of those who have chosen one in their profile. */
export function language(): string {
  const state = app?.store?.getState() as { admin_app: { language: { locale: string } } } | undefined;
  return state?.admin_app.language.locale ?? 'en';
}

/** The suffix tells the server that this is not the browser's own preference. Unlike a header of ours, CORS allows it. */
export const inLanguage = (): { headers: Record<string, string> } => ({
  headers: { 'Accept-Language': `${language()}-x-admin` },
});
