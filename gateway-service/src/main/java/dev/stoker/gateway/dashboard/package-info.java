/**
 * The pages for browsers. They only read: their scripts write through the HTTP API, and fetch a page again whenever
 * the API's watch says that something changed, so every access check is made in one place.
 */
@NullMarked
package dev.stoker.gateway.dashboard;

import org.jspecify.annotations.NullMarked;
