/** The local node: it follows its pods, runs each one's Spark container, and reports status as a kubelet does. */
@NullMarked
package dev.stoker.sandbox.node;

import org.jspecify.annotations.NullMarked;
