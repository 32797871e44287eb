/** An embedded Kubernetes API: its HTTPS server, routes and credentials. */
@NullMarked
package dev.stoker.sandbox.kubernetes;

import org.jspecify.annotations.NullMarked;
