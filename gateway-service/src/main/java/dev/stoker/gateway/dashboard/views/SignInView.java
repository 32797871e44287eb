package dev.stoker.gateway.dashboard.views;

import org.jspecify.annotations.Nullable;

/**
 * The sign-in form.
 *
 * @param next the page to go on to
 * @param fault why the last token was refused
 */
public record SignInView(String next, @Nullable String fault) {}
