package dev.stoker.system.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A slow test that would pass on the embedded API too. It is left out there, so that CI runs it once. */
@EnabledIfSystemProperty(
        named = "stoker.kubeconfig",
        matches = ".+",
        disabledReason = "slow, so system-tests/run runs it")
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
public @interface OnlyOnControlPlane {}
