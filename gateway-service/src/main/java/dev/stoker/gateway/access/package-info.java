/** Who a caller is and what they may do, by Kubernetes' own authentication and RBAC. */
@NullMarked
package dev.stoker.gateway.access;

import org.jspecify.annotations.NullMarked;
