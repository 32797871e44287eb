/** Following Kubernetes objects, leading by Lease, and knowing whether the API server answers. */
@NullMarked
package dev.stoker.connectors.kubernetes;

import org.jspecify.annotations.NullMarked;
