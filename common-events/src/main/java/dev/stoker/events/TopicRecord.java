package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** The value of a Kafka record. Its JSON carries the class's simple name as {@code type}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
public sealed interface TopicRecord
        permits Request,
                DriverOrder,
                Launch,
                DriverReport,
                Preemption,
                Status,
                PublishedSpec,
                ApplicationEvent,
                ObjectEvent,
                ArchivedAttempt,
                ArchivedApplication,
                KeptLog,
                Notification,
                RequestAnswered,
                DeadLetter {}
