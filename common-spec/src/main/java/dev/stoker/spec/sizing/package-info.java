/** Works out what an application's pods will request of their nodes, before any of them exists. */
@NullMarked
package dev.stoker.spec.sizing;

import org.jspecify.annotations.NullMarked;
