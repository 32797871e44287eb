/** Counts what gc has committed, under the names of Stoker and of kubeflow. */
@NullMarked
package dev.stoker.gc.metrics;

import org.jspecify.annotations.NullMarked;
