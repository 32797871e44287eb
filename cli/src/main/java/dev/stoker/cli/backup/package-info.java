/** What the commands {@code backup} and {@code restore} ask of the module that has the Kafka client. */
@NullMarked
package dev.stoker.cli.backup;

import org.jspecify.annotations.NullMarked;
