package main

type maintenanceCommands struct{}
