/** What an API server needs from a node: its Node object, and a port that serves logs. */
@NullMarked
package dev.stoker.sandbox.kubelet;

import org.jspecify.annotations.NullMarked;
