package dev.stoker.system.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/** A slow test to which a real control plane adds nothing. It is left out there, so that CI runs it once. */
@DisabledIfSystemProperty(
        named = "stoker.kubeconfig",
        matches = ".+",
        disabledReason = "needs no real control plane, so mvn verify runs it")
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
public @interface OnlyOnEmbeddedApi {}
