/** What the topics say about the objects of every kind, rebuilt at every start and kept current. */
@NullMarked
package dev.stoker.gateway.readmodel;

import org.jspecify.annotations.NullMarked;
