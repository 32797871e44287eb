/** The watcher, which turns pods and Kubernetes Events into reports and decides nothing; here its parts are joined. */
@NullMarked
package dev.stoker.watcher;

import org.jspecify.annotations.NullMarked;
