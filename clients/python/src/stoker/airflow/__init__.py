"""Runs a Spark application as an Airflow task, on Airflow 2.11 and 3."""

from ._hook import StokerHook
from ._operator import StokerOperator
from ._trigger import StokerTrigger

__all__ = ["StokerHook", "StokerOperator", "StokerTrigger"]
