/** HTTPS servers on loopback with a certificate of their own. */
@NullMarked
package dev.stoker.sandbox.https;

import org.jspecify.annotations.NullMarked;
